// From a specifier to the project's own source file, if it names one.
import { createPathsMatcher } from "get-tsconfig";
import path from "node:path";
import { isTypeScript } from "../../engine/index.ts";
import { isRelative } from "../../library/specifiers.ts";
import { isSourceFile, passesDependencies } from "../files/kinds.ts";
import { realPath, realPathIfAny, statOf, upFrom } from "../files/paths.ts";
import { remember } from "../remember.ts";
import { manifestIn, type Package, packageOf } from "../settings/package.ts";
import { tsconfigFor } from "../settings/tsconfig.ts";
import { resolveModule } from "./specifiers.ts";

/**
 * Follows relative paths, the `paths` of tsconfig, `#imports`, and the names of the workspace's own
 * packages. An installed package gives `undefined`.
 */
export function resolveAll(
  specifiers: readonly string[],
  importer: string,
): (string | undefined)[] {
  const config = tsconfigFor(importer);
  const aliases = config && createPathsMatcher(config);
  const folder = path.dirname(importer);
  const sourceAmong = (candidates: readonly string[]): string | undefined =>
    candidates
      .map((candidate) => sourceBehind(folder, candidate, isTypeScript(importer)))
      .find((found) => found !== undefined);
  return specifiers.map((specifier) =>
    isRelative(specifier)
      ? sourceAmong([specifier])
      : (sourceAmong(aliases?.(specifier) ?? []) ?? sourceAmong(byManifest(specifier, importer))),
  );
}

function byManifest(specifier: string, importer: string): string[] {
  const own = packageOf(importer);
  const within = ({ root }: Package, files: string[]): string[] =>
    files.map((file) => path.resolve(root, file));
  if (specifier.startsWith("#")) return within(own, mapped(own.manifest.imports, specifier));
  const [, name, subpath] = /^((?:@[^/]+\/)?[^/:]+)(\/.*|)$/.exec(specifier) ?? [];
  const found =
    name && (name === own.manifest.name ? own : linkedPackage(name, path.dirname(importer)));
  if (!found) return [];
  const { exports, main } = found.manifest;
  if (!exports) return within(found, [subpath ? `.${subpath}` : String(main ?? "index")]);
  const hasSubpaths = Object.keys(exports).some((key) => key.startsWith("."));
  return within(found, mapped(hasSubpaths ? exports : { ".": exports }, `.${subpath}`));
}

/** What a key leads to in `imports` or `exports`, under any condition. The longest pattern is first. */
function mapped(map: object | undefined, key: string): string[] {
  const leaves = (it: unknown): string[] =>
    typeof it === "string" ? [it] : Object.values(it ?? {}).flatMap(leaves);
  return Object.entries(map ?? {})
    .sort(([a], [b]) => b.length - a.length)
    .flatMap(([pattern, target]) => {
      const [start, end] = pattern.split("*");
      if (end === undefined) return pattern === key ? leaves(target) : [];
      if (!key.startsWith(start) || !key.endsWith(end)) return [];
      const part = key.slice(start.length, key.length - end.length);
      return leaves(target).map((file) => file.replaceAll("*", () => part));
    })
    .filter((file) => !/\.d\.[cm]?ts$/.test(file));
}

const links = new Map<string, Package | undefined>();

/** A package whose entry in node_modules is a link to a folder of the same workspace. */
function linkedPackage(name: string, from: string): Package | undefined {
  const key = `${from}\0${name}`;
  return remember(links, key, () => {
    const entries = [...upFrom(from)].map((folder) => path.join(folder, "node_modules", name));
    const entry = entries.find(statOf);
    const root = entry && realPathIfAny(entry);
    const manifest = root && !passesDependencies(root, from) && manifestIn(root);
    return manifest ? { root, manifest } : undefined;
  });
}

const sources = new Map<string, string | undefined>();

function sourceBehind(
  folder: string,
  candidate: string,
  prefersTypeScript: boolean,
): string | undefined {
  const key = `${prefersTypeScript} ${folder}\0${candidate}`;
  return remember(sources, key, () => {
    const file = resolveModule(path.resolve(folder, candidate), prefersTypeScript);
    return file && isSourceFile(file) ? realPath(file) : undefined;
  });
}
