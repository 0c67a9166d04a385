import fs from "node:fs";
import path from "node:path";
import { isTypeScript } from "../engine/index.ts";
import { decode } from "./files/encoding.ts";
import { IgnoredFiles } from "./files/gitignore.ts";
import { hasRuntimeName, isSourceFile } from "./files/kinds.ts";
import { isInside, shownPath, statOf } from "./files/paths.ts";
import { mentionsFnwrap } from "./files/read.ts";
import { allFilesIn } from "./files/walk.ts";
import { removeLeftovers } from "./generated/clean-up.ts";
import { isRuntimeOfRun, runtimeKeptIn } from "./generated/runtime-file.ts";
import type { FileResult } from "./result.ts";
import type { Target } from "./target.ts";
import type { RewriteAll, Task } from "./task.ts";

export interface Restored {
  /** How many files lost their wrappers. */
  files: number;
  /** Source files that are not as they should be, a line for each fault. */
  errors: string[];
  /** Files that were made from wrapped ones, and still hold the run's wrappers. */
  built: string[];
  /** Wrappers of another run, which may have been killed, keep its runtime from being removed. */
  othersRemain: boolean;
}

/** Takes off the wrappers of one run. Files may have moved, so all of the project is searched. */
export async function restore(
  run: string,
  roots: readonly string[],
  wrapped: readonly Target[],
  cwd: string,
  rewriteAll: RewriteAll,
): Promise<Restored> {
  const task: Task = { transform: "unwrap", options: { run }, cwd, dry: false };
  const originals = new Set(wrapped.map((target) => target.path));
  const all = [...new Set([...originals, ...roots.flatMap((root) => [...allFilesIn(root)])])];
  const marked = all.filter(
    (file) => isSourceFile(file) && !hasRuntimeName(file) && holdsRun(file, run),
  );
  const ignored = new IgnoredFiles();
  const isIgnoredByGit = (file: string): boolean => {
    const root = roots.find((each) => isInside(file, each)) ?? path.dirname(file);
    return ignored.hasFolder(path.dirname(file), root) || ignored.has(file, false, root);
  };
  const mayBeBuilt = (file: string): boolean => !originals.has(file) && !isTypeScript(file);
  // Editing compiled output would leave its source maps wrong.
  const sources = marked.filter((file) => !mayBeBuilt(file) || !isIgnoredByGit(file));

  const results = await unwrapAll(task, sources, rewriteAll);
  const runtimes = all.filter(hasRuntimeName);
  const { files } = await removeLeftovers(task, results, runtimes);

  const remaining = marked.filter((file) => holdsRun(file, run));
  const built = new Set(remaining.filter(mayBeBuilt));
  const errors = files.flatMap(({ path: file, error }) => {
    if (built.has(file)) return [];
    const lost = `${shownPath(file, cwd)}: holds a wrapper that is no longer recognised`;
    return error?.split("\n") ?? (remaining.includes(file) ? lost : []);
  });
  const othersRemain =
    remaining.length === 0 &&
    runtimes.some((file) => (isRuntimeOfRun(file) || runtimeKeptIn(file)) && !isIgnoredByGit(file));
  return { files: marked.length - remaining.length, errors, built: [...built], othersRemain };
}

/** A file may fail only because an editor saved it at that moment, so failures get a second try. */
async function unwrapAll(
  task: Task,
  files: readonly string[],
  rewriteAll: RewriteAll,
): Promise<FileResult[]> {
  const targetOf = (file: string): Target => ({ path: file, size: statOf(file)?.size ?? 0 });
  const first = await rewriteAll(task, files.map(targetOf));
  const failed = first.filter(({ error }) => error !== null).map((it) => targetOf(it.path));
  return [...first.filter(({ error }) => error === null), ...(await rewriteAll(task, failed))];
}

function holdsRun(file: string, run: string): boolean {
  try {
    const bytes = fs.readFileSync(file);
    return mentionsFnwrap(bytes) && new RegExp(`["'\`]${run}["'\`]`).test(decode(bytes).text);
  } catch {
    return false;
  }
}
