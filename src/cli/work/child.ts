import { shownPath } from "../../project/files/paths.ts";
import { emptyResult, type FileResult } from "../../project/result.ts";
import type { Target } from "../../project/target.ts";
import { isTemporary } from "../../project/task.ts";
import type { Job } from "./job.ts";
import { Inbox, toLine } from "./messages.ts";
import { startWorker } from "./start-worker.ts";

/** A second file is sent ahead, so the child does not wait for a parent that is busy. */
const IN_FLIGHT = 2;
/** Small files take less time than a message does, so more of them are sent ahead. */
const SMALL_FILES = { inFlight: 16, bytes: 64_000 };

export interface Queue {
  /** So little work for each process that most optimising would not pay. */
  isBrief: boolean;
  take(): Target | undefined;
  putBack(targets: readonly Target[]): void;
  finish(result: FileResult): void;
}

/** Works through the queue in a child process. A file that kills it fails, and a new one goes on. */
export async function workInChild(job: Job, queue: Queue): Promise<void> {
  for (let first = queue.take(); first; first = queue.take()) await runChild(job, first, queue);
}

async function runChild(job: Job, first: Target, queue: Queue): Promise<void> {
  // Detached is out of reach of Ctrl-C, which must not stop `fnwrap run` from restoring the files.
  const child = await startWorker({ isBrief: queue.isBrief, detached: isTemporary(job) });
  const inbox = new Inbox<FileResult>();
  const sent = [first];
  const hasRoom = (): boolean =>
    sent.length < IN_FLIGHT ||
    (sent.length < SMALL_FILES.inFlight &&
      sent.reduce((sum, { size }) => sum + size, 0) < SMALL_FILES.bytes);

  function refill(lines = ""): void {
    for (let next; hasRoom() && (next = queue.take()); lines += toLine(next)) sent.push(next);
    if (lines) child.stdin.write(lines);
  }

  return new Promise((resolve, reject) => {
    child.on("error", reject);
    refill(toLine(job) + toLine(first));
    child.stdout.on("data", (bytes: Buffer) => {
      for (const result of inbox.take(bytes)) {
        sent.shift();
        queue.finish(result);
      }
      refill();
      if (sent.length > 0) return;
      child.stdin.destroy();
      child.stdout.destroy();
      child.unref();
      resolve();
    });
    child.on("close", (code, signal) => {
      const [culprit, ...waiting] = sent;
      if (culprit) queue.finish(crashed(culprit, signal ?? `exit code ${code}`, job));
      queue.putBack(waiting);
      resolve();
    });
  });
}

function crashed({ path }: Target, how: string, job: Job): FileResult {
  const cause = `the parser crashed (${how}): the code is too deeply nested, or memory ran out`;
  return { ...emptyResult(path), error: `${shownPath(path, job.cwd)}: ${cause}` };
}
