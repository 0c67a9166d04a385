import path from "node:path";
import { calledByAngular } from "../../engine/index.ts";
import { nearest, statOf, textOf } from "../files/paths.ts";
import { allFilesIn } from "../files/walk.ts";
import { manifestIn } from "./package.ts";

const CORE = "@angular/core";

const nearestWorkspace = nearest((root) => {
  if (!statOf(path.join(root, "package.json"))) return undefined;
  const { dependencies, devDependencies } = manifestIn(root) ?? {};
  const isListed = dependencies?.[CORE] ?? devDependencies?.[CORE];
  if (!isListed && !statOf(path.join(root, "node_modules", CORE))) return undefined;
  let names: Set<string> | undefined;
  return () => (names ??= calledByAngular(sourcesIn(root)));
});

/** Nothing outside an Angular project. Its files are read when the names are first asked for. */
export const angularCallsFor = (file: string): (() => ReadonlySet<string>) | undefined =>
  file.endsWith(".ts") ? nearestWorkspace(path.dirname(file)) : undefined;

function* sourcesIn(root: string): Generator<string> {
  for (const file of allFilesIn(root)) {
    if (!/(?<!\.d|\.spec)\.ts$/.test(file)) continue;
    try {
      yield textOf(file) ?? "";
    } catch {
      // What cannot be read cannot be compiled either.
    }
  }
}
