import fs from "node:fs";
import path from "node:path";
import { isTypeScript } from "../../engine/index.ts";
import { removeLeftovers } from "../../project/generated/clean-up.ts";
import { decode } from "../../project/files/encoding.ts";
import { inheritedRules, isIgnored, withRulesOf } from "../../project/files/gitignore.ts";
import { hasRuntimeName, isSourceFile } from "../../project/files/kinds.ts";
import { isInside, shownPath, statOf } from "../../project/files/paths.ts";
import { mentionsFnwrap } from "../../project/files/read.ts";
import { allFilesIn } from "../../project/files/walk.ts";
import { type Colours, count, printable } from "../output/terminal.ts";
import { isRuntimeOfRun } from "../../project/generated/runtime-file.ts";
import type { FileResult, Job, Target } from "../work/job.ts";
import { processAll } from "../work/pool.ts";

export interface Restored {
  /** How many files lost their wrappers. */
  files: number;
  /** Source files that are not as they should be, a line for each fault. */
  errors: string[];
  /** Files that were made from wrapped ones, and still hold the run's wrappers. */
  built: string[];
  /** Wrappers of another run, which may have been killed, keep its runtime in place. */
  othersRemain: boolean;
}

/** Takes off the wrappers of one run. Files may have moved, so all of the project is searched. */
export async function restore(
  run: string,
  roots: readonly string[],
  wrapped: readonly Target[],
  cwd: string,
): Promise<Restored> {
  const job: Job = { transform: "unwrap", options: { run }, cwd, dry: false, patch: false };
  const originals = new Set(wrapped.map((target) => target.path));
  const all = [...new Set([...originals, ...roots.flatMap((root) => [...allFilesIn(root)])])];
  const marked = all.filter((file) => isSourceFile(file) && holdsRun(file, run));
  const mayBeBuilt = (file: string): boolean => !originals.has(file) && !isTypeScript(file);
  // Editing compiled output would leave its source maps wrong.
  const sources = marked.filter((file) => !mayBeBuilt(file) || !isIgnoredByGit(file, roots));

  const results = await unwrapAll(job, sources);
  const runtimes = all.filter(hasRuntimeName);
  const { files } = await removeLeftovers(job, results, runtimes);

  const remaining = marked.filter((file) => holdsRun(file, run));
  const built = new Set(remaining.filter(mayBeBuilt));
  const errors = files.flatMap(({ path: file, error }) => {
    if (built.has(file)) return [];
    const lost = `${shownPath(file, cwd)}: holds a wrapper that is no longer recognised`;
    return error?.split("\n") ?? (remaining.includes(file) ? lost : []);
  });
  const othersRemain =
    remaining.length === 0 &&
    runtimes.some((file) => isRuntimeOfRun(file) && !isIgnoredByGit(file, roots));
  return { files: marked.length - remaining.length, errors, built: [...built], othersRemain };
}

/** A file may fail only because an editor saved it at that moment, so failures get a second try. */
async function unwrapAll(job: Job, files: readonly string[]): Promise<FileResult[]> {
  const targetOf = (file: string): Target => ({ path: file, size: statOf(file)?.size ?? 0 });
  const first = await processAll(job, files.map(targetOf));
  const failed = first.filter(({ error }) => error !== null).map((it) => targetOf(it.path));
  return [...first.filter(({ error }) => error === null), ...(await processAll(job, failed))];
}

function holdsRun(file: string, run: string): boolean {
  try {
    const bytes = fs.readFileSync(file);
    return mentionsFnwrap(bytes) && new RegExp(`["'\`]${run}["'\`]`).test(decode(bytes).text);
  } catch {
    return false;
  }
}

function isIgnoredByGit(file: string, roots: readonly string[]): boolean {
  const root = roots.find((each) => isInside(file, each)) ?? path.dirname(file);
  const rules = inheritedRules(path.dirname(file), root);
  return !rules || isIgnored(file, false, withRulesOf(path.dirname(file), rules));
}

export function describeRestored(
  { files, errors, built, othersRemain }: Restored,
  cwd: string,
  colours: Colours,
): string {
  const lines = errors.map((error) => `${colours.red("error:")} ${printable(error)}`);
  if (files > 0) lines.push(colours.dim(`Restored ${count(files, "file")}.`));
  if (errors.length > 0) lines.push("Put that right, then run: npx fnwrap unwrap --only trace");
  if (othersRemain)
    lines.push("Other wrappers are still in place. To list them: npx fnwrap status");
  if (built.length > 0) {
    const more = built.length > 1 ? ` and ${count(built.length - 1, "other file")}` : "";
    const names = printable(shownPath(built[0], cwd)) + more;
    lines.push(colours.yellow(`Traced code was built into ${names}. Clean and build again.`));
  }
  return lines.map((line) => `${line}\n`).join("");
}
