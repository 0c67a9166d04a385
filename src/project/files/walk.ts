import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { projectRootOf } from "../settings/package.ts";
import { type IgnoreRules, inheritedRules, isIgnored, withRulesOf } from "./gitignore.ts";
import {
  isDeclarationFile,
  isLeftover,
  isNeverEntered,
  isSourceFile,
  passesDependencies,
} from "./kinds.ts";
import { entriesOf, isInside, realPath, shownPath, statOf } from "./paths.ts";
import { describeError } from "./system-errors.ts";

export interface Reached {
  /** The path by which the walk came to the file, which is what globs match. */
  via: string;
  real: string;
}

/** The source files under a folder, and fnwrap's own leftovers even where git ignores them. */
export function walk(start: string, cwd: string, isExcluded: (via: string) => boolean): Reached[] {
  const realStart = realPath(start);
  const root = projectRootOf(path.join(realStart, "*"), cwd);
  const reached: Reached[] = [];
  const entered = new Set<string>();

  function enter(folder: Reached, inherited: IgnoreRules | undefined): void {
    if (!inherited || entered.has(folder.real)) return;
    entered.add(folder.real);
    const entries = readFolder(folder.real, cwd);
    const hasRules = entries.some(({ name }) => name === ".gitignore");
    const rules = hasRules ? withRulesOf(folder.real, inherited) : inherited;
    const links: Reached[] = [];
    for (const entry of entries) {
      const via = path.join(folder.via, entry.name);
      const real = path.join(folder.real, entry.name);
      if (isNeverEntered(entry.name) || isExcluded(via)) continue;
      if (entry.isFile() && isLeftover(entry.name)) reached.push({ via, real });
      else if (isIgnored(real, entry.isDirectory(), rules)) continue;
      else if (entry.isDirectory()) enter({ via, real }, rules);
      else if (entry.isSymbolicLink()) links.push({ via, real });
      else if (entry.isFile() && isWrappable(entry.name)) reached.push({ via, real });
    }
    links.forEach(follow);
  }

  function follow({ via }: Reached): void {
    const stats = statOf(via);
    if (!stats) return;
    const real = realPath(via);
    if (!isInside(real, root) || passesDependencies(real, root)) return;
    if (stats.isDirectory()) enter({ via, real }, inheritedRules(real, root));
    else if (stats.isFile() && isWrappable(real)) reached.push({ via, real });
  }

  if (!passesDependencies(start, cwd)) {
    enter({ via: start, real: realStart }, inheritedRules(realStart, root));
  }
  return reached;
}

/** Every file under a folder, ignored ones too, but not those of dependencies. */
export function* allFilesIn(folder: string): Generator<string> {
  for (const entry of entriesOf(folder)) {
    const file = path.join(folder, entry.name);
    if (entry.isFile()) yield file;
    else if (entry.isDirectory() && !isNeverEntered(entry.name)) yield* allFilesIn(file);
  }
}

function readFolder(folder: string, cwd: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    const cause = describeError(error);
    throw new UsageError(`${shownPath(folder, cwd)}: ${cause}; leave it out with --ignore`);
  }
}

function isWrappable(file: string): boolean {
  return isSourceFile(file) && !isDeclarationFile(file);
}
