import path from "node:path";
import { isTypeScript } from "../../engine/index.ts";
import { type Ending, endingInUse, relativeSpecifier } from "../../library/specifiers.ts";
import { SOURCE_EXTENSIONS } from "../files/kinds.ts";
import { isFile } from "../files/paths.ts";
import { packageOf } from "../settings/package.ts";
import { needsImportEquals, resolvesLikeNode, tsconfigFor } from "../settings/tsconfig.ts";

/** How `importer`, which already has `imports`, should import the file `target`. */
export function specifierFor(importer: string, target: string, imports: readonly string[]): string {
  const ending = isTypeScript(target)
    ? typeScriptEnding(importer, imports)
    : javaScriptEnding(importer, imports);
  return relativeSpecifier(importer, target, ending);
}

/** The source file that a path in an import stands for, tried in the importer's language first. */
export function resolveModule(file: string, prefersTypeScript: boolean): string | undefined {
  const sources = [file.replace(/\.([cm]?)js$/, ".$1ts"), file.replace(/\.jsx?$/, ".tsx")];
  const extensions = SOURCE_EXTENSIONS.toSorted(
    (a, b) =>
      Number(isTypeScript(b) === prefersTypeScript) - Number(isTypeScript(a) === prefersTypeScript),
  );
  return [
    ...(prefersTypeScript ? [...sources, file] : [file, ...sources]),
    ...extensions.map((extension) => file + extension),
    ...extensions.map((extension) => path.join(file, `index${extension}`)),
  ].find(isFile);
}

function javaScriptEnding(importer: string, imports: readonly string[]): Ending {
  const isNative = importer.endsWith(".mjs") || packageOf(importer).manifest.type === "module";
  return !isNative && habitOf(importer, imports) === "none" ? "none" : "source";
}

function typeScriptEnding(importer: string, imports: readonly string[]): Ending {
  const config = tsconfigFor(importer);
  const inUse = habitOf(importer, imports);
  // With no compiler, whatever runs the file (Node, tsx, Bun, Deno, a bundler) takes the real name.
  if (!config) return inUse ?? "source";

  const { allowImportingTsExtensions, rewriteRelativeImportExtensions, noEmit } = config.options;
  const allowsSource = allowImportingTsExtensions || rewriteRelativeImportExtensions;
  const isModule =
    /\.m[jt]s$/.test(importer) ||
    (packageOf(importer).manifest.type === "module" && !/\.c[jt]s$/.test(importer));
  const needsEnding = isModule && resolvesLikeNode(config);
  if (inUse === "emitted" || (inUse === "none" && !needsEnding)) return inUse;
  if (allowsSource && !needsImportEquals(importer, config)) return "source";
  return needsEnding || (isModule && !noEmit) ? "emitted" : "none";
}

function habitOf(importer: string, imports: readonly string[]): Ending | undefined {
  return endingInUse(imports, (specifier) =>
    isFile(path.resolve(path.dirname(importer), specifier)),
  );
}
