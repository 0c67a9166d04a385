import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from "get-tsconfig";
import path from "node:path";
import { isFile, nearest, textOf, withSlashes } from "../files/paths.ts";
import { remember } from "../remember.ts";
import { packageOf } from "./package.ts";

export interface TsConfig {
  path: string;
  folder: string;
  /** With `extends` applied. */
  config: TsConfigJsonResolved;
  options: NonNullable<TsConfigJsonResolved["compilerOptions"]>;
  /** The paths of the configs that it refers to. */
  references: string[];
  includes(file: string): boolean;
}

/** The nearest tsconfig.json, and those that it refers to. */
export const nearestConfigs = nearest((folder) => {
  const file = path.join(folder, "tsconfig.json");
  return isFile(file) ? withReferences(file, new Set()) : undefined;
});

/** The config that compiles a file or, for one that is left out, such as a test, its neighbours. */
export function tsconfigFor(file: string): TsConfig | undefined {
  const configs = nearestConfigs(path.dirname(file));
  if (!configs || configs.length === 1) return configs?.[0];
  const compiling = configs.filter(compilesFiles);
  return compiling.find((config) => config.includes(file)) ?? compiling[0] ?? configs[0];
}

/** False for a config that only refers to others. */
export function compilesFiles({ config }: TsConfig): boolean {
  return config.files?.length !== 0 || Boolean(config.include?.length);
}

export function resolvesLikeNode({ options }: TsConfig): boolean {
  return /^node(?:\d\d|next)$/i.test(options.module ?? "") && options.moduleResolution !== "node10";
}

/** With no `target`, TypeScript 5 takes ES5 unless `module` names a version of Node. */
export function targetsEs5({ options: { target, module } }: TsConfig): boolean {
  return target ? /^es[35]$/i.test(target) : !/^node/i.test(module ?? "");
}

/** CommonJS under `verbatimModuleSyntax`, where only `import x = require()` compiles. */
export function needsImportEquals(file: string, config: TsConfig | undefined): boolean {
  if (!config?.options.verbatimModuleSyntax || !/\.(?:tsx?|cts)$/.test(file)) return false;
  const module = config.options.module?.toLowerCase();
  if (file.endsWith(".cts")) return module !== "preserve";
  return resolvesLikeNode(config)
    ? packageOf(file).manifest.type !== "module"
    : module === "commonjs";
}

export function withReferences(file: string, seen: Set<string>): TsConfig[] {
  if (seen.has(file) || !isFile(file)) return [];
  seen.add(file);
  const own = load(file);
  return [own, ...own.references.flatMap((reference) => withReferences(reference, seen))];
}

function load(file: string): TsConfig {
  const config = parse(file);
  let matcher: ReturnType<typeof createFilesMatcher> | undefined;
  const included = new Map<string, boolean>();
  return {
    path: file,
    folder: path.dirname(file),
    config,
    options: config.compilerOptions ?? {},
    references: (config.references ?? []).map((reference) => {
      const target = path.resolve(path.dirname(file), reference.path);
      return isFile(target) ? target : path.join(target, "tsconfig.json");
    }),
    includes(source) {
      matcher ??= createFilesMatcher({ config, path: withSlashes(file) }, true);
      return remember(included, source, () => matcher!(withSlashes(source)) !== undefined);
    },
  };
}

function parse(file: string): TsConfigJsonResolved {
  try {
    return parseTsconfig(file);
  } catch {
    // What it extends may not be installed. The file's own settings still say where sources are.
    const own = textOf(file)!.replace(/"extends"(?=\s*:)/, '"notExtended"');
    return parseTsconfig(file, new Map([[`readFileSync:${file}:utf8`, own]]));
  }
}
