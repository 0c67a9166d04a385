import { isComponent, UsageError } from "../../engine/index.ts";
import type { Found } from "../../project/files/find.ts";
import { IgnoredFiles } from "../../project/files/gitignore.ts";
import { shownPath } from "../../project/files/paths.ts";
import { prettierFor } from "../../project/format.ts";
import { builtFrom } from "../../project/generated/built.ts";
import { removeLeftovers } from "../../project/generated/clean-up.ts";
import { modulesLeftOut } from "../../project/imports/references.ts";
import {
  emptyResult,
  type FileResult,
  type Outcome,
  type RuntimeChange,
} from "../../project/result.ts";
import { projectRootOf } from "../../project/settings/package.ts";
import type { Target } from "../../project/target.ts";
import { isTemporary, reachOfTask, removesWrappers, rewriterOf } from "../../project/task.ts";
import { type Job, patchMakerFor } from "./job.ts";
import { processAll, rewriteAll } from "./pool.ts";

/** Applies a transform to the targets and prints nothing. After a `UsageError` no file has changed. */
export async function applyTransform(
  job: Job,
  found: Found,
  { typecheck, onFileDone }: { typecheck?: boolean; onFileDone?: () => void },
): Promise<Outcome> {
  const { targets, leftovers } = found;
  rewriterOf(job);
  const referenced = modulesLeftOut(job, targets);
  const isInReach = (target: Target): boolean => !target.needsReach || reachOfTask(job) === "all";
  const others = targets.filter((target) => !referenced.has(target.path));
  const allowed = others.filter(isInReach);
  if (job.format) for (const { path } of allowed) prettierFor(path, job.cwd);
  await checkNamedLines(job, allowed);
  const checked = typecheck
    ? await (
        await import("../../project/typecheck/check.ts")
      ).withTypeErrors(job, allowed, rewriteAll)
    : allowed;

  const files = await processAll(job, checked, onFileDone);
  const passedOver = await countOnly(
    job,
    others.filter((target) => !isInReach(target)),
  );
  // A name that only `--reach all` knows leaves no doubt about what is meant.
  if (job.options.enable && !job.options.reach && isAllBeyondReach([...files, ...passedOver])) {
    const wider = { ...job, options: { ...job.options, reach: "all" } };
    return applyTransform(wider, found, { typecheck });
  }
  for (const { path } of targets) {
    if (referenced.has(path)) files.push({ ...emptyResult(path), leftOut: "referenced" });
  }
  // What git names is not the user's choice, and may well hold nothing to wrap.
  const isFromGit = targets.every(({ base }) => base !== undefined);
  if (!isFromGit) checkSelection(job, [...files, ...passedOver]);
  if (!isFromGit && targets.every(({ frames }) => frames))
    checkFrames(job, [...files, ...passedOver]);

  const outcome: Outcome = removesWrappers(job.transform)
    ? await removeLeftovers(job, files, leftovers, patchMakerFor(job))
    : { files, runtimes: writtenRuntimes(files), otherImporters: [] };
  outcome.passedOver = passedOver;
  outcome.unread = found.unread;
  if (removesWrappers(job.transform) && !job.dry) {
    outcome.built = builtFrom(files.flatMap((file) => (file.changed ? file.path : [])));
  }
  if (!removesWrappers(job.transform) && !job.dry && !isTemporary(job)) {
    outcome.ignored = ignoredAmong(targets, files, job.cwd);
  }
  if (typecheck) {
    outcome.unchecked = files.flatMap((it) => (it.changed && isComponent(it.path) ? it.path : []));
  }
  outcome.files.sort(byPath);
  outcome.runtimes.sort(byPath);
  return outcome;
}

export function changesAnything({ files, runtimes }: Outcome): boolean {
  return runtimes.length > 0 || files.some((file) => file.changed);
}

/** Only a file that was named can be one, so git is not asked again after a folder or a glob. */
function ignoredAmong(
  targets: readonly Target[],
  files: readonly FileResult[],
  cwd: string,
): string[] {
  const named = new Set(targets.flatMap((target) => (target.named ? target.path : [])));
  const byGit = new IgnoredFiles();
  return files
    .flatMap(({ path, changed }) => (changed && named.has(path) ? path : []))
    .filter((file) => byGit.hasFile(file, projectRootOf(file, cwd)));
}

/** The files with functions that `--reach all` would take. Their faults wait until it does. */
async function countOnly(job: Job, targets: readonly Target[]): Promise<FileResult[]> {
  if (targets.length === 0) return [];
  const options = { ...job.options, reach: "all" };
  const trials = await rewriteAll({ ...job, options, dry: true, format: false }, targets);
  return trials
    .filter(({ functions }) => functions.length > 0)
    .map(({ path, functions }) => ({ ...emptyResult(path), beyondReach: functions.length }));
}

const isAllBeyondReach = (files: readonly FileResult[]): boolean =>
  files.every((file) => file.matched === 0) && files.some((file) => file.beyondReach);

const reachAdvice = (files: readonly FileResult[]): string =>
  isAllBeyondReach(files) ? " without --reach all" : "";

/** A trial of each `file.ts:42`, since other files would be written before its turn came. */
async function checkNamedLines(job: Job, targets: readonly Target[]): Promise<void> {
  for (const target of targets) {
    for (const line of target.namedLines ?? []) {
      const trial: Target = { ...target, base: null, frames: undefined, lines: [[line, line]] };
      const [result] = await rewriteAll({ ...job, dry: true, format: false }, [trial]);
      if (result.matched > 0 || result.error !== null) continue;
      const wanted = removesWrappers(job.transform) ? "wrapped function" : "function";
      throw new UsageError(
        `${shownPath(target.path, job.cwd)}:${line}: no ${wanted} matches here${reachAdvice([result])}`,
      );
    }
  }
}

/** These hold only if no file had a function to change, so they can wait until the end. */
function checkSelection(job: Job, files: readonly FileResult[]): void {
  // What was asked for may be in a file that failed, and that failure is the thing to report.
  if (files.some((file) => file.error !== null || file.changed)) return;
  if (files.length > 0 && files.every((file) => file.leftOut === "generated")) {
    throw new UsageError("only generated or minified files match; name a file to wrap it anyway");
  }
  const matched = files.reduce((sum, file) => sum + file.matched, 0);
  if (matched === 0 && job.options.enable) {
    throw new UsageError(
      `--enable ${String(job.options.enable)} matches no function${reachAdvice(files)}`,
    );
  }
  const lacking = files.flatMap((file) =>
    file.skipped.filter((skip) => skip.code === "missing-parameter"),
  );
  if (matched > 0 && lacking.length === matched) {
    const [{ name, reason }] = lacking;
    throw new UsageError(`no selected function has the parameters named (${name}: ${reason})`);
  }
}

function checkFrames(job: Job, files: readonly FileResult[]): void {
  if (files.some((file) => file.error !== null || file.matched > 0)) return;
  const advice =
    reachAdvice(files) || (job.options.anonymous ? "" : "; --anonymous selects callbacks too");
  throw new UsageError(
    `no frame of the stack is in a selected function${advice}. ` +
      "A failed assertion's stack names only the test: for that, give paths in place of --from-stack",
  );
}

/** Several processes may each have written the same runtime. */
export function writtenRuntimes(files: readonly FileResult[]): RuntimeChange[] {
  const changes = files.flatMap((file) => file.runtimeChange ?? []);
  return [...new Map(changes.map((change) => [change.path, change])).values()];
}

export function byPath(a: { path: string }, b: { path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}
