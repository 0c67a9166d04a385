import path from "node:path";
import { isTypeScript, type ModuleKind } from "../../engine/index.ts";
import { isInside, statOf, upFrom } from "../files/paths.ts";
import { remember } from "../remember.ts";
import { buildsOf, commonFolder, fitsBuild, hasInput } from "../settings/builds.ts";
import { commonJsFormOf } from "../settings/commonjs.ts";
import { packageOf } from "../settings/package.ts";
import { staysPacked } from "../settings/packed.ts";
import { needsImportEquals, type TsConfig, tsconfigFor } from "../settings/tsconfig.ts";
import { isGeneratedRuntime } from "./runtime-file.ts";

/** `require` is a plain call in TypeScript, as against an import that is compiled to one. */
export type Loading = ModuleKind | "require";

const usualPaths = new Map<string, string[]>();
const places = new Map<string, string[]>();

/**
 * Where a file's runtime is, or should go: the usual place, or else the widest folder around the
 * file that is built and packed with it. It follows from the project and not from the files in a
 * run, so that every process and every later run comes to the same answer.
 */
export function runtimePathFor(file: string, loading: Loading): string {
  const builds = buildsOf(file);
  const config = tsconfigFor(file) ?? builds[0];
  const compiler = isTypeScript(file) || config?.options.allowJs ? config : undefined;
  const { root } = packageOf(file);
  const candidates = endingsFor(file, loading, config).flatMap((ending) =>
    placesFor(path.dirname(file), root, `fnwrap.runtime${ending}`, compiler),
  );
  const isBuilt = (runtime: string): boolean => builds.every((build) => fitsBuild(runtime, build));
  return (
    candidates.find((runtime) => isBuilt(runtime) && staysPacked(file, runtime)) ??
    candidates.find(isBuilt) ??
    candidates[0]
  );
}

/** Where the files of a folder may have their runtime, the best place first. */
function placesFor(folder: string, root: string, name: string, compiler?: TsConfig): string[] {
  const key = [root, compiler?.path, name].join("\0");
  return remember(places, `${folder}\0${key}`, () => {
    const around = [...upFrom(folder)].filter((it) => isInside(it, root)).reverse();
    // `svelte-package` publishes this folder alone.
    const library = path.join(root, "src/lib");
    const isInLibrary = isInside(folder, library) && dependsOn(root, "@sveltejs/package");
    return [
      ...(isInLibrary ? [path.join(library, name)] : []),
      ...remember(usualPaths, key, () => findUsualPaths(root, name, compiler)),
      ...around.map((it) => path.join(outsideRoutes(it, root), name)),
    ];
  });
}

/** The first is the usual one. */
function endingsFor(file: string, loading: Loading, config: TsConfig | undefined): string[] {
  const isModulePackage = packageOf(file).manifest.type === "module";
  const own = path.extname(file);
  if (loading === "require" && commonJsFormOf(file).needsTypeScript) {
    return [isModulePackage ? ".commonjs.cts" : ".commonjs.ts"];
  }
  if (loading === "require" || (loading === "cjs" && !isTypeScript(file))) {
    // "files": ["*.js"]
    return isModulePackage || isTypeScript(file) ? [".cjs"] : [".cjs", ".commonjs.js"];
  }
  if (own === ".mts") return [isModulePackage ? ".ts" : own];
  if (own === ".cts") {
    const asTs = file.replace(/cts$/, "ts");
    const alike = needsImportEquals(file, config) === needsImportEquals(asTs, config);
    return [alike && !isModulePackage ? ".ts" : own];
  }
  if (isTypeScript(file)) return [".ts"];
  if (own === ".mjs" && !isModulePackage) return [own];
  // Where there is a compiler, `fnwrap.runtime.js` is the name of the TypeScript one's output.
  // And what compiles a `.js` file, as Jest does, may pass over `.mjs`.
  const usual = config ? ".esm.js" : ".js";
  return own === ".mjs" ? [usual, own] : [usual];
}

/** Those that earlier commands wrote, and then the place for a new one. */
function findUsualPaths(root: string, name: string, compiler: TsConfig | undefined): string[] {
  const src = path.join(root, "src");
  const hasSrc = statOf(src)?.isDirectory() && packageOf(path.join(src, name)).root === root;
  const usual = (compiler && compilerHome(compiler, root)) ?? (hasSrc ? src : root);
  const home = outsideRoutes(usual, root);
  const earlier = [...upFrom(home)]
    .filter((folder) => isInside(folder, root))
    .map((folder) => path.join(folder, name))
    .filter((runtime) => isGeneratedRuntime(runtime) && (compiler?.includes(runtime) ?? true));
  return [...earlier, path.join(home, name)];
}

/** By framework, the folders whose files are routes, or are loaded just for being there. */
const ROUTES = {
  next: ["pages", "src/pages", "app", "src/app"],
  astro: ["src/pages", "src/content"],
  "@sveltejs/kit": ["src/routes", "src/params"],
  nuxt: [
    ...["api", "routes", "middleware", "plugins", "utils"].map((name) => `server/${name}`),
    ...["pages", "layouts", "components", "middleware", "plugins", "composables", "utils"].flatMap(
      (name) => [name, `app/${name}`, `src/${name}`],
    ),
  ],
};

function dependsOn(root: string, name: string): boolean {
  const { dependencies, devDependencies } = packageOf(path.join(root, "*")).manifest;
  return Boolean(dependencies?.[name] ?? devDependencies?.[name]);
}

function outsideRoutes(folder: string, root: string): string {
  const routes = Object.entries(ROUTES)
    .flatMap(([framework, folders]) => (dependsOn(root, framework) ? folders : []))
    .map((name) => path.join(root, name))
    .find((each) => isInside(folder, each));
  return routes ? path.dirname(routes) : folder;
}

/** A folder of the package that the compiler reads, where a new file moves no output. */
function compilerHome(compiler: TsConfig, root: string): string | undefined {
  const { folder, config, options } = compiler;
  const rootDir = options.rootDir === undefined ? undefined : path.resolve(folder, options.rootDir);
  const bases = [...(config.include ?? []), ...(config.files ?? [])].map((pattern) => {
    const base = path.resolve(folder, pattern.replace(/[^/]*[*?].*/, ""));
    return statOf(base)?.isDirectory() ? base : path.dirname(base);
  });
  const home = [path.join(folder, "src"), path.join(root, "src"), ...bases, rootDir ?? folder, root]
    .filter((base) => isInside(base, rootDir ?? root) && !isHidden(base, root))
    .filter((base) => packageOf(path.join(base, "*")).root === root)
    .find((base) => hasInput(base, compiler));
  if (!home) return rootDir && isInside(rootDir, root) && statOf(rootDir) ? rootDir : undefined;
  // Without rootDir, the output mirrors the deepest folder that holds every input.
  const mirrors = !rootDir && !options.composite && (options.outDir ?? options.declarationDir);
  const fits = compiler.includes(path.join(home, "fnwrap.runtime.ts"));
  return (mirrors && !options.noEmit) || !fits ? commonFolder(home, compiler) : home;
}

/** Frameworks include folders of their own output, such as `.next/types`. */
function isHidden(folder: string, root: string): boolean {
  return /(?:^|[\\/])\./.test(path.relative(root, folder));
}
