import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { isFile, isInside, nearest, shownPath, textOf, upFrom } from "../files/paths.ts";
import { projectRootOf } from "../settings/package.ts";
import { compilesFiles, nearestConfigs, type TsConfig, tsconfigFor } from "../settings/tsconfig.ts";

export interface Project {
  config: TsConfig;
  /** The script of the `tsc` command. */
  compiler: string;
  /** Where it puts the declarations, if another project reads them. */
  declarations?: string;
}

const nearestCompiler = nearest((folder) => {
  const home = path.join(folder, "node_modules", "typescript");
  const manifest = textOf(path.join(home, "package.json"));
  const script = manifest && (JSON.parse(manifest) as { bin?: { tsc?: string } }).bin?.tsc;
  return script && isFile(path.join(home, script)) ? path.join(home, script) : undefined;
});

/** The projects that compile the files, depend on those, or are needed; each after its references. */
export function projectsFor(files: readonly string[], cwd: string): Project[] {
  const owners = new Set(files.flatMap((file) => tsconfigFor(file)?.path ?? []));
  if (owners.size === 0) {
    throw new UsageError(
      `--typecheck needs a tsconfig.json, and there is none above ${shownPath(files[0], cwd)}`,
    );
  }
  const known = new Map(configsAround(owners, cwd).map((config) => [config.path, config]));
  const withNeeded = (config: TsConfig, order: TsConfig[], seen: Set<TsConfig>): TsConfig[] => {
    if (seen.has(config)) return order;
    seen.add(config);
    for (const file of config.references) {
      if (known.has(file)) withNeeded(known.get(file)!, order, seen);
    }
    order.push(config);
    return order;
  };
  const changes = (config: TsConfig): boolean =>
    owners.has(config.path) || files.some((file) => config.includes(file));
  const changed = new Set([...known.values()].filter(changes));

  const order: TsConfig[] = [];
  const seen = new Set<TsConfig>();
  for (const config of [...known.values()].filter(compilesFiles)) {
    const isAffected = withNeeded(config, [], new Set()).some((each) => changed.has(each));
    if (isAffected) withNeeded(config, order, seen);
  }
  const compiling = order.filter(compilesFiles);
  const needed = new Set(compiling.flatMap((config) => config.references));
  return compiling.map((config) => ({
    config,
    compiler: compilerFor(config, cwd),
    declarations: needed.has(config.path) ? outputOf(config) : undefined,
  }));
}

/** The deepest folder that holds the projects, their output and the files. */
export function folderAround(projects: readonly Project[], files: readonly string[]): string {
  const paths = projects.flatMap(({ config, declarations = "." }) => [
    config.folder,
    ...(path.isAbsolute(declarations) ? [] : [path.resolve(config.folder, declarations)]),
  ]);
  return [...upFrom(paths[0])].find((folder) =>
    [...paths, ...files].every((file) => isInside(file, folder)),
  )!;
}

/** A config higher up may refer to packages that use the changed ones. */
function configsAround(owners: Set<string>, cwd: string): TsConfig[] {
  return [...owners].flatMap((owner) => {
    const root = projectRootOf(owner, cwd);
    return [...upFrom(path.dirname(owner))]
      .filter((folder) => isInside(folder, root))
      .flatMap((folder) => nearestConfigs(folder) ?? []);
  });
}

function outputOf({ options }: TsConfig): string {
  return options.declarationDir ?? options.outDir ?? path.dirname(options.outFile ?? ".");
}

function compilerFor(config: TsConfig, cwd: string): string {
  const compiler = nearestCompiler(config.folder);
  if (compiler) return compiler;
  throw new UsageError(
    `--typecheck needs TypeScript, and the project of ${shownPath(config.path, cwd)} has none ` +
      "installed (npm install --save-dev typescript)",
  );
}
