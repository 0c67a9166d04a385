import { fileURLToPath } from "node:url";
import { shownPath } from "../../project/files/paths.ts";
import { emptyResult, type FileResult } from "../../project/result.ts";
import type { Target } from "../../project/target.ts";
import { isTemporary } from "../../project/task.ts";
import type { Job } from "./job.ts";

/** A second file is sent ahead, so the child does not wait for a parent that is busy. */
const IN_FLIGHT = 2;
/** Small files take less time than a message does, so more of them are sent ahead. */
const SMALL_FILES = { inFlight: 16, bytes: 64_000 };
const SPARING_OPTIMISER = [
  "--interrupt-budget=600000",
  "--no-turbo-inlining",
  "--no-use-osr",
  "--no-allocation-site-pretenuring",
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
  const { fork } = await import("node:child_process");
  const worker = fileURLToPath(new URL("worker.cjs", import.meta.url));
  const child = fork(worker, [], {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    // Out of reach of Ctrl-C, which must not stop `fnwrap run` from restoring the files.
    detached: isTemporary(job),
    env: childEnvironment(),
    execArgv: [
      ...engineFlags(queue),
      ...process.execArgv.filter((flag) => !/^--inspect/.test(flag)),
    ],
  });
  const sent: Target[] = [];
  // A failed send means that the child has died, which "close" reports.
  const send = (message: Job | Target): unknown => child.send(message, () => {});
  const hasRoom = (): boolean =>
    sent.length < IN_FLIGHT ||
    (sent.length < SMALL_FILES.inFlight &&
      sent.reduce((sum, { size }) => sum + size, 0) < SMALL_FILES.bytes);

  function refill(): void {
    for (let next; hasRoom() && (next = queue.take()); send(next)) sent.push(next);
  }

  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("spawn", () => {
      sent.push(first);
      send(job);
      send(first);
      refill();
    });
    child.on("message", (result: FileResult) => {
      sent.shift();
      queue.finish(result);
      refill();
      if (sent.length > 0) return;
      child.disconnect();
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
  // A tree dies young, and with room for a whole one the collector need not copy it.
  const flags = ["--min-semi-space-size=32", "--max-semi-space-size=32", "--single-threaded-gc"];
  if (!isBrief) return flags;
  // V8 optimises on other threads, which takes cores from the other workers and pays off late.
  // That of Node 20 can be told to take only the hottest functions, and to spend little on each.
  const sparing = process.versions.v8.startsWith("11.3.") ? SPARING_OPTIMISER : ["--no-opt"];
  return [...flags, "--always-sparkplug", ...sparing];
}

/** A worker opens no connection, and loading certificates can take as long as the rest of its start. */
function childEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
}

function crashed({ path }: Target, how: string, job: Job): FileResult {
  const cause = `the parser crashed (${how}): the code is too deeply nested, or memory ran out`;
  return { ...emptyResult(path), error: `${shownPath(path, job.cwd)}: ${cause}` };
}
