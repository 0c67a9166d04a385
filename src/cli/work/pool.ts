import fs from "node:fs";
import os from "node:os";
import { mentionsFnwrap } from "../../project/files/read.ts";
import { emptyResult, type FileResult } from "../../project/result.ts";
import { rewriteFile } from "../../project/rewrite-file.ts";
import type { Target } from "../../project/target.ts";
import { onlyLosesWrappers, type RewriteAll } from "../../project/task.ts";
import { type Queue, workInChild } from "./child.ts";
import { diskFor, type Job } from "./job.ts";

/** The parser overflows its stack from about 4,000 levels, and each level takes a token. */
const SAFE_TOKENS = 2000;
/** Above this size, a file is not worth reading to count its tokens. */
const COUNTED_BYTES = 32_000;
/** About what one process does in the time that another takes to start. */
const WORK_PER_PROCESS = 300_000;
/** Reading and writing a file, as the bytes that could be parsed in that time. */
const WORK_PER_FILE = 1000;
/** From here on, a process gains more from optimised code than it spends on compiling it. */
const WORTH_OPTIMISING = 20_000_000;
const SMALL_BYTES = 30_000;
const MAX_PROCESSES = 8;

/** For work whose patches and progress nobody sees. */
export const rewriteAll: RewriteAll = (task, targets) =>
  processAll({ ...task, patch: false }, targets);

/** Processes every target, in this process where a crash is impossible and in children otherwise. */
export async function processAll(
  job: Job,
  targets: readonly Target[],
  onFileDone?: () => void,
): Promise<FileResult[]> {
  const results: FileResult[] = [];
  const finish = (result: FileResult): void => {
    results.push(result);
    onFileDone?.();
  };
  const pending = targets.filter((target) => {
    if (!onlyLosesWrappers(job, target) || mayBeWrapped(target)) return true;
    finish({ ...emptyResult(target.path), importedAfter: [] });
    return false;
  });
  // Taken from the end. Small files go first: code is slow when it first runs, and V8's notes on it
  // keep that file's tree alive. Then the largest, so that no process is left with one at the finish.
  pending.sort((a, b) => Number(isSmall(a)) - Number(isSmall(b)) || a.size - b.size);

  const work = workIn(pending);
  const wanted = Math.ceil(work / WORK_PER_PROCESS);
  const processes = wanted > 1 ? Math.min(wanted, os.availableParallelism(), MAX_PROCESSES) : 1;
  const safe: Target[] = [];
  const risky: Target[] = [];
  for (const target of pending) (cannotCrash(target, wanted === 1) ? safe : risky).push(target);

  // This process counts as a worker only if it can take a worker's share.
  const worksHere = workIn(safe) * processes >= work / 2;
  const children = Math.max(processes - Number(worksHere), Math.min(risky.length, 1));
  const queue: Queue = {
    isBrief: work / processes < WORTH_OPTIMISING,
    take: () => risky.pop() ?? safe.pop(),
    putBack: (unfinished) => risky.push(...unfinished),
    finish,
  };
  await Promise.all([
    ...Array.from({ length: children }, () => workInChild(job, queue)),
    worksHere && workHere(job, safe, finish, children > 0),
  ]);
  return results;
}

async function workHere(
  job: Job,
  targets: Target[],
  finish: Queue["finish"],
  hasChildren: boolean,
): Promise<void> {
  const disk = diskFor(job);
  for (let target = targets.pop(); target; target = targets.pop()) {
    if (hasChildren) await new Promise(setImmediate);
    finish(await rewriteFile(target, job, disk));
  }
}

const isSmall = ({ size }: Target): boolean => size < SMALL_BYTES;

function workIn(targets: readonly Target[]): number {
  return targets.reduce((sum, { size }) => sum + size + WORK_PER_FILE, 0);
}

/** A file that cannot be read goes on, so that its failure is reported like any other. */
function mayBeWrapped({ path }: Target): boolean {
  const bytes = tryToRead(path);
  return !bytes || mentionsFnwrap(bytes);
}

function cannotCrash({ path, size }: Target, worthCounting: boolean): boolean {
  if (size <= SAFE_TOKENS) return true;
  if (!worthCounting || size > COUNTED_BYTES) return false;
  const mayOpenLevel = /\w+|[^\w\s)\]},;]/g;
  return (tryToRead(path)?.toString("latin1").match(mayOpenLevel)?.length ?? 0) <= SAFE_TOKENS;
}

function tryToRead(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}
