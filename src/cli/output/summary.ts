import { isInside, shownPath } from "../../project/files/paths.ts";
import type { FileResult, Outcome } from "../../project/result.ts";
import { gitRootOf } from "../../project/settings/package.ts";
import { isTemporary, removesWrappers, syncs, transformOf } from "../../project/task.ts";
import type { Job } from "../work/job.ts";
import { type Colours, count, paint } from "./terminal.ts";
import { describeUnread } from "./unread.ts";

const LEFT_OUT = {
  generated: "generated or minified",
  referenced: "used by a reference",
};

const CHECKERS = { ".vue": "vue-tsc", ".svelte": "svelte-check", ".astro": "astro check" };

const WOULD = { created: "create", updated: "update", removed: "remove" };

/** What a run did, for stderr. */
export function summarise(
  outcome: Outcome,
  job: Job,
  { verbose, colours }: { verbose: boolean; colours: Colours },
): string {
  const { files } = outcome;
  const errors = files.flatMap((file) => file.error?.split("\n") ?? []);
  const failed = files.filter((file) => file.error !== null).length;
  return [
    ...paint(verbose ? eachSkip(files, job) : [], String),
    ...paint(errors, (line) => `${colours.red("error:")} ${line}`),
    ...paint([syncs(job) ? syncHeadline(files, job) : headline(files, job)], colours.bold),
    ...paint(isTemporary(job) ? [] : runtimeLines(outcome, job), String),
    ...paint(skipsByReason(files, job, verbose), colours.yellow),
    ...paint(describeUnread(outcome.unread, job.cwd, verbose), colours.dim),
    ...paint(builtLines(outcome.built ?? [], job.cwd), colours.yellow),
    ...paint(notTypeChecked(outcome), colours.yellow),
    ...paint(failed > 0 ? [`${count(failed, "file")} failed.`] : [], colours.red),
    ...paint(hints(outcome, job), colours.dim),
  ].join("");
}

function headline(files: readonly FileResult[], job: Job): string {
  const changed = files.filter((file) => file.changed);
  const unwraps = removesWrappers(job.transform);
  if (changed.length === 0) {
    return `Nothing ${unwraps ? "unwrapped" : "new to wrap"} in ${count(files.length, "file")}.`;
  }
  const functions = changed.reduce((sum, file) => sum + file.functions.length, 0);
  // Only an import or the record of a type error came or went.
  if (functions === 0 && !unwraps) {
    return `${job.dry ? "Would change" : "Changed"} ${count(changed.length, "file")}, with nothing new to wrap.`;
  }
  const [would, did] = unwraps ? ["Would unwrap", "Unwrapped"] : ["Would wrap", "Wrapped"];
  return `${job.dry ? would : did} ${count(functions, "function")} in ${count(
    changed.length,
    "file",
  )}.`;
}

function syncHeadline(files: readonly FileResult[], { dry }: Job): string {
  const changed = files.filter((file) => file.changed);
  if (changed.length === 0) return `Nothing to change in ${count(files.length, "file")}.`;
  const wrapped = changed.flatMap((file) => file.functions).length;
  const unwrapped = changed.flatMap((file) => file.unwrapped ?? []).length;
  const details = [
    ...(wrapped > 0 ? [`new wrappers in ${count(wrapped, "function")}`] : []),
    ...(unwrapped > 0 ? [`wrappers out of ${count(unwrapped, "function")}`] : []),
  ].join(", ");
  const summary = `${dry ? "Would change" : "Changed"} ${count(changed.length, "file")}`;
  return details ? `${summary}: ${details}.` : `${summary}.`;
}

function runtimeLines({ files, runtimes, otherImporters }: Outcome, { dry, cwd }: Job): string[] {
  const older = new Set(files.flatMap((file) => file.olderRuntime ?? []));
  for (const { path } of runtimes) older.delete(path);
  const unpacked = new Set(files.flatMap((file) => file.unpackedRuntime ?? []));
  return [
    ...runtimes.map(({ path, action }) => {
      const verb = dry ? `Would ${WOULD[action]}` : action[0].toUpperCase() + action.slice(1);
      return `${verb} ${shownPath(path, cwd)}.`;
    }),
    ...[...older].map(
      (file) => `${shownPath(file, cwd)} is an older runtime. It stays until a wrapper is added.`,
    ),
    ...[...unpacked].map(
      (file) => `npm would not pack ${shownPath(file, cwd)}: add it to "files" before you publish.`,
    ),
    ...otherImporters.map((file) => `The runtime stays: ${shownPath(file, cwd)} imports it.`),
  ];
}

/** `built` has the files that a build made from wrapped source. */
export function builtLines(built: readonly string[], cwd: string): string[] {
  if (built.length === 0) return [];
  const more = built.length > 1 ? ` and ${count(built.length - 1, "other file")}` : "";
  return [`Traced code was built into ${shownPath(built[0], cwd)}${more}. Clean and build again.`];
}

function notTypeChecked({ unchecked = [] }: Outcome): string[] {
  return Object.entries(CHECKERS).flatMap(([ending, checker]) => {
    const { length } = unchecked.filter((file) => file.endsWith(ending));
    const advice = `check ${count(length, "file")} with ${checker}`;
    return length > 0 ? `tsc does not read component files: ${advice}.` : [];
  });
}

function eachSkip(files: readonly FileResult[], job: Job): string[] {
  return files.flatMap(({ path, skipped, leftOut }) => {
    const file = shownPath(path, job.cwd);
    if (leftOut) return `${file}: ${LEFT_OUT[leftOut]} (${leftOut})`;
    return skipped.map(
      ({ line, name, reason, code }) => `${file}:${line} ${name}: ${reason} (${code})`,
    );
  });
}

function skipsByReason(files: readonly FileResult[], job: Job, verbose: boolean): string[] {
  // What `unwrap` skips is listed with the errors.
  if (removesWrappers(job.transform)) return [];
  const skips = files
    .flatMap((file) => file.skipped)
    .filter(({ code }) => !syncs(job) || code !== "edited");
  const lines = [...new Set(skips.map((skip) => skip.code))]
    .map((code) => skips.filter((skip) => skip.code === code))
    .sort((a, b) => b.length - a.length)
    .map((alike) => `  ${alike.length}  ${alike[0].reason} (${alike[0].code})`);
  if (skips.length > 0) {
    lines.unshift(
      `Skipped ${count(skips.length, "function")}${verbose ? "" : " (--verbose lists them)"}:`,
    );
  }
  for (const [why, reason] of Object.entries(LEFT_OUT)) {
    const { length } = files.filter((file) => file.leftOut === why);
    if (length > 0) lines.push(`Left out ${count(length, "file")}: ${reason}.`);
  }
  return lines;
}

function hints({ files, runtimes, passedOver = [], ignored = [] }: Outcome, job: Job): string[] {
  const changed = files.filter((file) => file.changed);
  const reachesOut = [...changed, ...runtimes].some(({ path }) => !isInside(path, job.cwd));
  const lines = [];
  if (job.patch && reachesOut && gitRootOf(job.cwd)) {
    lines.push("The patch reaches outside this folder: apply it from the top of the repository.");
  }
  if (syncs(job) && job.dry && changed.length + runtimes.length > 0) {
    lines.push("To make these changes: npx fnwrap sync");
  }
  if (removesWrappers(job.transform) || syncs(job)) return lines;
  const promising = changed.reduce((sum, file) => sum + file.returningPromises, 0);
  if (
    promising > 0 &&
    "followPromises" in transformOf(job).options &&
    !job.options.followPromises
  ) {
    lines.push(
      `A promise is returned by ${count(promising, "function")} without async. ` +
        "Add --follow-promises to see how each settles.",
    );
  }
  const beyond = [...files, ...passedOver].reduce((sum, file) => sum + (file.beyondReach ?? 0), 0);
  if (beyond > 0) {
    const example = passedOver.length > 0 ? "those in component files" : "handlers";
    lines.push(`--reach all would take ${count(beyond, "more function")}, such as ${example}.`);
  }
  if (changed.length > 0 && !job.dry && !isTemporary(job))
    lines.push(`To undo: ${undoCommand(changed, job)}`);
  if (ignored.length > 0) {
    const names = ignored.map((file) => shownPath(file, job.cwd)).join(", ");
    lines.push(`Files that git ignores must be named to unwrap: ${names}`);
  }
  return lines;
}

/** A bare `unwrap` does not reach above the current folder. */
function undoCommand(changed: readonly FileResult[], { cwd }: Job): string {
  const levels = changed.reduce(
    (most, { path }) => Math.max(most, /^(?:\.\.\/)*/.exec(shownPath(path, cwd))![0].length / 3),
    0,
  );
  return `npx fnwrap unwrap ${"../".repeat(levels).slice(0, -1)}`.trim();
}
