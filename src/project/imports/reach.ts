import path from "node:path";
import { isTypeScript } from "../../engine/index.ts";
import { isInside, shownPath } from "../files/paths.ts";
import { runtimePathFor } from "../generated/runtime-path.ts";
import { buildsOf } from "../settings/builds.ts";
import { packageOf } from "../settings/package.ts";
import { type TsConfig, tsconfigFor } from "../settings/tsconfig.ts";

/** A composite project must list every file, and fnwrap does not edit configs. */
export function checkRuntimeIsListed(importer: string, runtime: string, cwd: string): void {
  const config = [compilerOf(importer), ...buildsOf(importer)].find(
    (each) => each?.options.composite && !each.includes(runtime),
  );
  if (!config) return;
  throw new Error(
    `${shownPath(config.path, cwd)} is composite and would not list the runtime; ` +
      `add "${shownPath(runtime, config.folder)}" to its "include", or use --runtime package`,
  );
}

/** Refuses a relative import of a reference that would break the build or the built program. */
export function checkReferenceIsReached(importer: string, target: string, cwd: string): void {
  const config = compilerOf(importer);
  if (!config || !isTypeScript(target) || config.includes(target)) return;
  const { rootDir, outDir, composite, noEmit } = config.options;
  const mirrored =
    rootDir === undefined
      ? outDir && !noEmit && path.dirname(runtimePathFor(importer, "esm"))
      : path.resolve(config.folder, rootDir);
  const isOutside = mirrored ? !isInside(target, mirrored) : false;
  const referred = config.references.includes(tsconfigFor(target)?.path ?? "");
  if (referred ? noEmit || !outDir : !composite && !isOutside) return;
  const advice =
    packageOf(target).root === packageOf(importer).root
      ? "move it among them"
      : "refer to it by its package's name, as in my-package#name";
  throw new Error(
    `cannot import ${shownPath(target, cwd)}, which is outside the sources of ` +
      `${shownPath(config.path, cwd)}; ${advice}`,
  );
}

function compilerOf(file: string): TsConfig | undefined {
  const config = tsconfigFor(file);
  return config?.includes(file) ? config : undefined;
}
