import path from "node:path";
import { isTypeScript, type ModuleKind } from "../../engine/index.ts";
import { isDeclarationFile, isLeftover, isNeverEntered } from "../files/kinds.ts";
import { entriesOf, isInside, statOf, upFrom } from "../files/paths.ts";
import { packageOf } from "../settings/package.ts";
import { needsImportEquals, type TsConfig, tsconfigFor } from "../settings/tsconfig.ts";
import { isGeneratedRuntime } from "./runtime-file.ts";

const chosen = new Map<string, string>();

/**
 * Where a file's runtime is, or should go. It follows from the project and not from the files in
 * a run, so that every process and every later run comes to the same answer.
 */
export function runtimePathFor(file: string, kind: ModuleKind): string {
  const config = tsconfigFor(file);
  const name = `fnwrap.runtime${extensionFor(file, kind, config)}`;
  const compiler = isTypeScript(file) || config?.options.allowJs ? config : undefined;
  const { root } = packageOf(file);
  const key = [root, compiler?.path, name].join("\0");
  if (!chosen.has(key)) chosen.set(key, choosePath(root, name, compiler));
  return chosen.get(key)!;
}

function extensionFor(file: string, kind: ModuleKind, config: TsConfig | undefined): string {
  const isModulePackage = packageOf(file).manifest.type === "module";
  const own = path.extname(file);
  if (own === ".mts") return isModulePackage ? ".ts" : own;
  if (own === ".cts") {
    const asTs = file.replace(/cts$/, "ts");
    const alike = needsImportEquals(file, config) === needsImportEquals(asTs, config);
    return alike && !isModulePackage ? ".ts" : own;
  }
  if (isTypeScript(file)) return ".ts";
  if (kind === "cjs") return ".cjs";
  // Where there is a compiler, `fnwrap.runtime.js` is the name of the TypeScript one's output.
  return config || (own === ".mjs" && !isModulePackage) ? ".mjs" : ".js";
}

function choosePath(root: string, name: string, compiler: TsConfig | undefined): string {
  const src = path.join(root, "src");
  const hasSrc = statOf(src)?.isDirectory() && packageOf(path.join(src, name)).root === root;
  const usual = (compiler && compilerHome(compiler, root)) ?? (hasSrc ? src : root);
  const home = outsideRoutes(usual, root);
  const earlier = [...upFrom(home)]
    .filter((folder) => isInside(folder, root))
    .map((folder) => path.join(folder, name))
    .find((runtime) => isGeneratedRuntime(runtime) && (compiler?.includes(runtime) ?? true));
  return earlier ?? path.join(home, name);
}

/** Next.js makes a route of every file in `pages`. */
function outsideRoutes(folder: string, root: string): string {
  const { dependencies, devDependencies } = packageOf(path.join(root, "*")).manifest;
  if (!dependencies?.next && !devDependencies?.next) return folder;
  const routes = ["pages", "src/pages", "app", "src/app"]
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

function commonFolder(folder: string, compiler: TsConfig): string {
  const [first, second] = entriesWithInput(folder, compiler);
  return !second && statOf(first)?.isDirectory() ? commonFolder(first, compiler) : folder;
}

function hasInput(folder: string, compiler: TsConfig): boolean {
  return !entriesWithInput(folder, compiler).next().done;
}

/** The entries of a folder that are, or hold, files that the compiler emits. */
function* entriesWithInput(folder: string, compiler: TsConfig): Generator<string> {
  for (const entry of entriesOf(folder)) {
    const file = path.join(folder, entry.name);
    const holds = entry.isDirectory()
      ? !isNeverEntered(entry.name) && hasInput(file, compiler)
      : !isDeclarationFile(file) && !isLeftover(file) && compiler.includes(file);
    if (holds) yield file;
  }
}
