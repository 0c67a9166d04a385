import path from "node:path";
import { isTypeScript } from "../../engine/index.ts";
import { isRelative } from "../../library/specifiers.ts";
import { asModule } from "../files/components.ts";
import { hasRuntimeName } from "../files/kinds.ts";
import { realPath, textOf } from "../files/paths.ts";
import { resolveModule } from "../imports/specifiers.ts";
import { packageOf } from "../settings/package.ts";
import { keptIn, versionOf } from "./runtime-text.ts";

/** Of several runs at once the last to end removes the runtime, whichever of them wrote it. */
export const RUN_MARK = '// Written for "fnwrap run".';
const RUNTIME_IMPORT =
  /(?:\bfrom|\bimport|\brequire)[\s(]*["'`]([^"'`\n]*fnwrap\.runtime(?:\.esm|\.commonjs)?(?:\.[cm]?[jt]s)?)["'`]/g;

export function isGeneratedRuntime(file: string): boolean {
  return hasRuntimeName(file) && versionOf(textOf(file) ?? "") !== undefined;
}

export function isRuntimeOfRun(file: string): boolean {
  return isGeneratedRuntime(file) && textOf(file)!.includes(RUN_MARK);
}

/** The older runtime that a run has replaced for the time being. */
export function runtimeKeptIn(file: string): Buffer | undefined {
  return isGeneratedRuntime(file) ? keptIn(textOf(file)!, file) : undefined;
}

/** The runtimes that a text imports. For an alias such as `@/fnwrap.runtime`, the package's folder. */
export function runtimesImportedBy(file: string, text: string): string[] {
  const imports = [...text.matchAll(RUNTIME_IMPORT)];
  const isTyped = imports.length > 0 && isTypeScript(asModule(file, text));
  return imports.flatMap(([, specifier]) => {
    if (!isRelative(specifier)) return packageOf(file).root;
    const found = resolveModule(path.resolve(path.dirname(file), specifier), isTyped);
    return found ? realPath(found) : [];
  });
}

/** The file that an existing import of the runtime needs, whether or not it is there. */
export function runtimeBehind(specifier: string, importer: string): string {
  const written = path.resolve(path.dirname(importer), specifier);
  const file = hasRuntimeName(written) ? written : `${written}.js`;
  const missing = isTypeScript(importer) ? file.replace(/js$/, "ts") : file;
  return resolveModule(written, isTypeScript(importer)) ?? missing;
}
