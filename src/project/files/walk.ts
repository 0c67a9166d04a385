import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { projectRootOf } from "../settings/package.ts";
import { IgnoredFiles } from "./gitignore.ts";
import {
  isDeclarationFile,
  isLeftover,
  isNeverEntered,
  isSourceFile,
  isYarnLoader,
  passesDependencies,
} from "./kinds.ts";
import { entriesOf, isInside, realPath, realPathIfAny, shownPath, statOf } from "./paths.ts";
import { describeError } from "./system-errors.ts";

export interface Reached {
  /** The path by which the walk came to the file, which is what globs match. */
  via: string;
  real: string;
}

export interface Walking {
  isExcluded?(via: string): boolean;
  ignored?: IgnoredFiles;
  /** Gets each source file and folder that is left out because git ignores it. */
  onIgnored?(via: string, isFolder: boolean): void;
}

/** The source files under a folder, and fnwrap's own leftovers even where git ignores them. */
export function walk(start: string, cwd: string, walking: Walking = {}): Reached[] {
  const { isExcluded, ignored = new IgnoredFiles(), onIgnored } = walking;
  const realStart = realPath(start);
  const root = projectRootOf(path.join(realStart, "*"), cwd);
  const reached: Reached[] = [];
  const entered = new Set<string>();

  function begin(folder: Reached): void {
    if (ignored.hasFolder(folder.real, root)) onIgnored?.(folder.via, true);
    else enter(folder);
  }

  function enter(folder: Reached): void {
    if (entered.has(folder.real)) return;
    entered.add(folder.real);
    const entries = readFolder(folder.real, cwd);
    const links: Reached[] = [];
    for (const entry of entries) {
      const via = path.join(folder.via, entry.name);
      const real = folder.real === folder.via ? via : path.join(folder.real, entry.name);
      if (isNeverEntered(entry.name) || isExcluded?.(via)) continue;
      const isFolder = entry.isDirectory();
      const isSource = entry.isFile() && isWrappable(entry.name);
      if (entry.isFile() && isLeftover(entry.name)) reached.push({ via, real });
      else if (!isFolder && !isSource && !entry.isSymbolicLink()) continue;
      else if (ignored.has(real, isFolder, root)) {
        if (isFolder || isSource) onIgnored?.(via, isFolder);
      } else if (isFolder) enter({ via, real });
      else (isSource ? reached : links).push({ via, real });
    }
    links.forEach(follow);
  }

  function follow({ via }: Reached): void {
    const stats = statOf(via);
    const real = realPathIfAny(via);
    if (!stats || !real || !isInside(real, root) || passesDependencies(real, root)) return;
    if (stats.isDirectory()) begin({ via, real });
    else if (stats.isFile() && isWrappable(real)) reached.push({ via, real });
  }

  if (!passesDependencies(start, cwd)) begin({ via: start, real: realStart });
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
    // It went away while we looked.
    if (!realPathIfAny(folder)) return [];
    const cause = describeError(error);
    throw new UsageError(`${shownPath(folder, cwd)}: ${cause}; leave it out with --ignore`);
  }
}

function isWrappable(file: string): boolean {
  return isSourceFile(file) && !isDeclarationFile(file) && !isYarnLoader(file);
}
