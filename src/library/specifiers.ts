import path from "node:path";
import { type FileContext, isTypeScript } from "../engine/index.ts";

/** How an import of `a.ts` is written: `./a.ts`, `./a.js` or `./a`. */
export type Ending = "source" | "emitted" | "none";

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

export function relativeSpecifier(importer: string, target: string, ending: Ending): string {
  const relative = path
    .relative(path.dirname(importer), target)
    .replaceAll(path.sep, "/")
    .replace(/^(?!\.\.\/)/, "./");
  if (ending === "source") return relative;
  // `.mts`, `.cts`, `.mjs` and `.cjs` are never found without their extension.
  if (ending === "none" && /\.[jt]sx?$/.test(relative)) return relative.replace(/\.[jt]sx?$/, "");
  return relative.replace(/\.([cm]?)tsx?$/, ".$1js");
}

/** The habit that a file's imports show. `./a.js` shows none if there really is such a file. */
export function endingInUse(
  imports: readonly string[],
  exists: (specifier: string) => boolean = () => false,
  counts: (specifier: string) => boolean = () => true,
): Ending | undefined {
  const some = (shows: (specifier: string) => boolean): boolean =>
    imports.some((it) => isRelative(it) && shows(it) && counts(it));
  if (some((it) => /\.[cm]?js$/.test(it) && !exists(it))) return "emitted";
  if (some(isTypeScript)) return "source";
  return some((it) => path.extname(it) === "") ? "none" : undefined;
}

/** How a file should import `target`, going by its text alone. `.js` suits every tsconfig. */
export function guessSpecifier(
  file: Pick<FileContext, "path" | "packageType">,
  target: string,
  imports: readonly string[],
): string {
  const isNative = file.path.endsWith(".mjs") || file.packageType === "module";
  const ending = !isTypeScript(target) && isNative ? "source" : endingInUse(imports);
  return relativeSpecifier(file.path, target, ending ?? "emitted");
}
