// A package is often checked by tsconfig.json and built by another config, or by several.
import path from "node:path";
import { isTypeScript } from "../../engine/index.ts";
import { isDeclarationFile, isLeftover, isNeverEntered } from "../files/kinds.ts";
import { entriesOf, isInside, shownPath, statOf } from "../files/paths.ts";
import { remember } from "../remember.ts";
import { packageOf } from "./package.ts";
import { compilesFiles, nearestConfigs, type TsConfig, withReferences } from "./tsconfig.ts";

const CONFIG_NAME = /^tsconfig[.-].+\.json$|\.tsconfig\.json$/;
/** tsc -p config/build.json */
const CONFIG_IN_SCRIPT = /(?:\s-[pb]|--project|--build|--tsconfig)[ =]["']?([\w./-]+\.json)/g;

const buildsByFolder = new Map<string, TsConfig[]>();
const sourceRoots = new WeakMap<TsConfig, string>();

/** The configs that emit something for a file. */
export function buildsOf(file: string): TsConfig[] {
  return buildsAround(path.dirname(file)).filter((build) => {
    const { config, options } = build;
    // `"files": ["lib/index.ts"]` also builds all that this one imports.
    const followsImports = config.files && !config.include && !options.composite;
    const mayRead = isTypeScript(file) || options.allowJs;
    return (
      build.includes(file) || (followsImports && mayRead && isInside(file, sourceRootOf(build)))
    );
  });
}

function buildsAround(folder: string): TsConfig[] {
  if (buildsByFolder.has(folder)) return buildsByFolder.get(folder)!;
  const { root, manifest } = packageOf(path.join(folder, "*"));
  const isTop = folder === root || !isInside(folder, root);
  const scripts = isTop ? Object.values(manifest.scripts ?? {}).join("\n") : "";
  const names = [
    ...entriesOf(folder).flatMap(({ name }) => (CONFIG_NAME.test(name) ? name : [])),
    ...[...scripts.matchAll(CONFIG_IN_SCRIPT)].map(([, name]) => name),
  ];
  const named = names.flatMap((name) => readable(path.resolve(folder, name)));
  const hasOutput = ({ options }: TsConfig): unknown => options.outDir ?? options.declarationDir;
  const all = [
    ...(isTop ? [] : buildsAround(path.dirname(folder))),
    ...named.filter((config) => hasOutput(config) && !isBase(config)),
    ...(nearestConfigs(folder) ?? []),
  ].filter((config) => compilesFiles(config) && !config.options.noEmit);
  buildsByFolder.set(folder, [...new Map(all.map((it) => [it.path, it])).values()]);
  return buildsByFolder.get(folder)!;
}

/** A broken config builds nothing. */
function readable(file: string): TsConfig[] {
  try {
    return withReferences(file, new Set());
  } catch {
    return [];
  }
}

/** It is there for others to extend, and is never run by itself. */
function isBase({ path: file, config }: TsConfig): boolean {
  return !config.include && !config.files && /\b(?:base|common|shared)\b/.test(path.basename(file));
}

/** The folder that the output mirrors: `rootDir`, or else the deepest one that holds every input. */
export function sourceRootOf(build: TsConfig): string {
  const { folder, options, path: file } = build;
  if (options.rootDir !== undefined) return path.resolve(folder, options.rootDir);
  if (options.composite) return folder;
  return remember(sourceRoots, build, () => commonFolder(packageOf(file).root, build));
}

/** Whether a new input would be compiled, and leave the rest of the output where it was. */
export function fitsBuild(input: string, build: TsConfig): boolean {
  const { rootDir, composite, outDir, declarationDir } = build.options;
  if (composite && !build.includes(input)) return false;
  return !(rootDir ?? outDir ?? declarationDir) || isInside(input, sourceRootOf(build));
}

/** Where a build puts the JavaScript of a file. */
export function outputOf(file: string, build: TsConfig): string {
  const { outDir } = build.options;
  const moved = outDir && path.resolve(build.folder, outDir, shownPath(file, sourceRootOf(build)));
  return (moved || file).replace(/\.([cm]?)tsx?$/, ".$1js");
}

export function commonFolder(folder: string, compiler: TsConfig): string {
  const [first, second] = entriesWithInput(folder, compiler);
  return !second && statOf(first)?.isDirectory() ? commonFolder(first, compiler) : folder;
}

export function hasInput(folder: string, compiler: TsConfig): boolean {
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
