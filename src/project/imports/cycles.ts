// Whether an import is part of a cycle. Files are searched as text, so a doubt counts as a cycle.
import { isRelative } from "../../library/specifiers.ts";
import { textOf } from "../files/paths.ts";
import { remember } from "../remember.ts";
import { packageOf } from "../settings/package.ts";
import { resolveAll } from "./resolve.ts";

/** Not that of `import type`. Looking back from each quote is much quicker than trying each word. */
const SPECIFIER =
  /["'](?<=(?:\bfrom|\bimport|\brequire\()\s*.)(?<!^[ \t]*(?:import|export) type [^;"'=]*.)([^"'\n]+)["']/gm;
const ASSET = /\.(?:s?css|less|json|svg|png|jpe?g|webp)(?:\?.*)?$/;
/** Stands for a local module that cannot be found, such as one behind a bundler's alias. */
const UNKNOWN = "";

const imported = new Map<string, string[]>();

export function leadsBack(file: string, specifier: string): boolean {
  // A set's iterator also visits what is added on the way.
  const reached = new Set(localModules([specifier], file));
  for (const module of reached) {
    if (reached.has(file) || module === UNKNOWN) return true;
    for (const next of importsOf(module)) reached.add(next);
  }
  return false;
}

function importsOf(file: string): string[] {
  return remember(imported, file, () => {
    const found = Array.from((textOf(file, "latin1") ?? "").matchAll(SPECIFIER), ([, it]) => it);
    // Decoding only what is found takes half the time, and gives copies that keep no text alive.
    const specifiers = [...new Set(found)].map((it) => Buffer.from(it, "latin1").toString());
    return localModules(specifiers, file);
  });
}

function localModules(specifiers: readonly string[], importer: string): string[] {
  const { name } = packageOf(importer).manifest;
  const isLocal = (it: string): boolean =>
    isRelative(it) || /^(?:[~#]|@\/|\$lib\b)/.test(it) || `${it}/`.startsWith(`${name}/`);
  const modules = specifiers.filter((it) => !ASSET.test(it) && !it.includes("fnwrap.runtime"));
  return resolveAll(modules, importer).flatMap(
    (file, index) => file ?? (isLocal(modules[index]) ? UNKNOWN : []),
  );
}
