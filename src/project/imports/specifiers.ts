import path from "node:path";
import { type Imports, isTypeScript } from "../../engine/index.ts";
import { type Ending, relativeSpecifier } from "../../library/specifiers.ts";
import { SOURCE_EXTENSIONS } from "../files/kinds.ts";
import { isFile } from "../files/paths.ts";
import { buildsOf } from "../settings/builds.ts";
import { commonJsFormOf } from "../settings/commonjs.ts";
import { packageOf } from "../settings/package.ts";
import {
  needsImportEquals,
  resolvesLikeNode,
  type TsConfig,
  tsconfigFor,
} from "../settings/tsconfig.ts";
import { habitOf, habitOfProject } from "./habits.ts";

/** How `importer`, which already has `imports`, should import the file `target`. */
export function specifierFor(importer: string, target: string, imports: Imports): string {
  const ending = isTypeScript(target)
    ? typeScriptEnding(importer, imports)
    : javaScriptEnding(importer, imports.all);
  return relativeSpecifier(importer, target, ending);
}

/** The source file that a path in an import stands for, tried in the importer's language first. */
export function resolveModule(file: string, prefersTypeScript: boolean): string | undefined {
  const sources = [file.replace(/\.([cm]?)js$/, ".$1ts"), file.replace(/\.jsx?$/, ".tsx")];
  const named = (prefersTypeScript ? [...sources, file] : [file, ...sources]).find(isFile);
  if (named) return named;
  const extensions = SOURCE_EXTENSIONS.toSorted(
    (a, b) =>
      Number(isTypeScript(b) === prefersTypeScript) - Number(isTypeScript(a) === prefersTypeScript),
  );
  return [
    ...extensions.map((extension) => file + extension),
    ...extensions.map((extension) => path.join(file, `index${extension}`)),
  ].find(isFile);
}

function javaScriptEnding(importer: string, imports: readonly string[]): Ending {
  const isNative = importer.endsWith(".mjs") || packageOf(importer).manifest.type === "module";
  return !isNative && habitOf(importer, imports) === "none" ? "none" : "source";
}

function typeScriptEnding(importer: string, { all, loaded, byRequire }: Imports): Ending {
  const configs = [tsconfigFor(importer) ?? [], buildsOf(importer)].flat();
  // Node, tsx, Bun, Deno and bundlers all take the real name, and Node takes no other.
  const allowsSource = byRequire
    ? !commonJsFormOf(importer).isEmitted
    : configs.every((config) => allowsSourceIn(importer, config));
  const inUse = allowsSource ? habitOf(importer, loaded, { byNode: true }) : habitOf(importer, all);
  if (configs.length === 0) return inUse ?? "source";

  const isModule =
    /\.m[jt]s$/.test(importer) ||
    (packageOf(importer).manifest.type === "module" && !/\.c[jt]s$/.test(importer));
  const needsEnding = isModule && configs.some(resolvesLikeNode);
  if (inUse === "emitted" || (inUse === "none" && !needsEnding)) return inUse;
  if (allowsSource) return "source";
  if (needsEnding) return "emitted";
  const emitting = isModule && configs.find(({ options }) => !options.noEmit);
  return emitting && habitOfProject(emitting) !== "none" ? "emitted" : "none";
}

function allowsSourceIn(importer: string, config: TsConfig): boolean {
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = config.options;
  const allows = allowImportingTsExtensions || rewriteRelativeImportExtensions;
  return Boolean(allows) && !needsImportEquals(importer, config);
}
