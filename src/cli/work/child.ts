import { fileURLToPath } from "node:url";
import { shownPath } from "../../project/files/paths.ts";
import { emptyResult, type FileResult } from "../../project/result.ts";
import type { Target } from "../../project/target.ts";
import { isTemporary } from "../../project/task.ts";
import { HEAP_FLAGS } from "./heap.ts";
import type { Job } from "./job.ts";
import { Inbox, toLine } from "./messages.ts";

/** A second file is sent ahead, so the child does not wait for a parent that is busy. */
const IN_FLIGHT = 2;
/** Small files take less time than a message does, so more of them are sent ahead. */
const SMALL_FILES = { inFlight: 16, bytes: 64_000 };
/** Only for the V8 of Node 20, since Node does not start with a flag that it does not know. */
const SPARING_OPTIMISER = [
  "--initial-old-space-size=128",
  "--interrupt-budget=600000",
  "--max-inlined-bytecode-size=60",
  "--max-inlined-bytecode-size-cumulative=120",
  ...["use-osr", "allocation-site-pretenuring", "incremental-marking"].map((it) => `--no-${it}`),
  ...["escape", "load-elimination", "loop-peeling", "loop-variable"].map(
    (it) => `--no-turbo-${it}`,
  ),
];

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
  const { spawn } = await import("node:child_process");
  const worker = fileURLToPath(new URL("worker.cjs", import.meta.url));
  const inherited = process.execArgv.filter((flag) => !/^--inspect/.test(flag));
  const child = spawn(process.execPath, [...engineFlags(queue), ...inherited, worker], {
    stdio: ["pipe", "pipe", "ignore"],
    // Out of reach of Ctrl-C, which must not stop `fnwrap run` from restoring the files.
    detached: isTemporary(job),
    windowsHide: true,
    env: childEnvironment(),
  });
  const inbox = new Inbox<FileResult>();
  const sent: Target[] = [];
  // A failed write means that the child has died, which "close" reports.
  child.stdin.on("error", () => {});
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
    child.on("spawn", () => {
      sent.push(first);
      refill(toLine(job) + toLine(first));
    });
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

function engineFlags({ isBrief }: Queue): string[] {
  if (process.versions.bun ?? process.versions.deno) return [];
  if (!isBrief) return HEAP_FLAGS;
  // V8 optimises on other threads, which takes cores from the other workers and pays off late.
  // That of Node 20 can be told to take only the hottest functions, and to spend little on each.
  const sparing = process.versions.v8.startsWith("11.3.") ? SPARING_OPTIMISER : ["--no-opt"];
  return [...HEAP_FLAGS, "--always-sparkplug", ...sparing];
}

/** A worker opens no connection, and loading certificates can take as long as the rest of its start. */
function childEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
}

function crashed({ path }: Target, how: string, job: Job): FileResult {
  const cause = `the parser crashed (${how}): the code is too deeply nested, or memory ran out`;
  return { ...emptyResult(path), error: `${shownPath(path, job.cwd)}: ${cause}` };
}
