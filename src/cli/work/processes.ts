// How many worker processes some work is worth, and how one is started.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import os from "node:os";
import { fileURLToPath } from "node:url";
import { HEAP_FLAGS } from "./heap.ts";

/** About what one process does in the time that another takes to start. */
export const WORK_PER_PROCESS = 300_000;
/** Reading and writing a file, as the bytes that could be parsed in that time. */
export const WORK_PER_FILE = 1000;
const MAX_PROCESSES = 8;

/** Only for the V8 of Node 20, since Node does not start with a flag that it does not know. */
const SPARING_OPTIMISER = [
  "--initial-old-space-size=128",
  "--interrupt-budget=1000000",
  // Every core has a worker, so another thread would only deliver the code later.
  "--no-concurrent-recompilation",
  "--max-inlined-bytecode-size=60",
  "--max-inlined-bytecode-size-cumulative=120",
  ...["use-osr", "allocation-site-pretenuring", "incremental-marking"].map((it) => `--no-${it}`),
  ...["escape", "load-elimination", "loop-peeling", "loop-variable"].map(
    (it) => `--no-turbo-${it}`,
  ),
];

export type Worker = ChildProcessByStdio<Socket, Socket, null>;

export interface WorkerKind {
  /** So little work for each process that most optimising would not pay. */
  isBrief: boolean;
  /** Out of reach of Ctrl-C. */
  detached: boolean;
}

export function processesFor(work: number): number {
  const wanted = Math.ceil(work / WORK_PER_PROCESS);
  return wanted > 1 ? Math.min(wanted, os.availableParallelism(), MAX_PROCESSES) : 1;
}

export async function startWorker({ isBrief, detached }: WorkerKind): Promise<Worker> {
  const script = fileURLToPath(new URL("worker.cjs", import.meta.url));
  const inherited = process.execArgv.filter((flag) => !/^--inspect/.test(flag));
  const worker = spawn(process.execPath, [...engineFlags(isBrief), ...inherited, script], {
    stdio: ["pipe", "pipe", "ignore"],
    detached,
    windowsHide: true,
    env: childEnvironment(),
  }) as Worker;
  await once(worker, "spawn");
  // A failed write means that the worker has died, which "close" reports.
  worker.stdin.on("error", () => {});
  return worker;
}

function engineFlags(isBrief: boolean): string[] {
  if (process.versions.bun ?? process.versions.deno) return [];
  // Optimising takes time from the workers, and pays off late.
  // That of Node 20 can be told to take only the hottest functions, and to spend little on each.
  if (process.versions.v8.startsWith("11.3."))
    return [...HEAP_FLAGS, "--always-sparkplug", ...SPARING_OPTIMISER];
  return isBrief ? [...HEAP_FLAGS, "--always-sparkplug", "--no-opt"] : HEAP_FLAGS;
}

/** A worker opens no connection, and loading certificates can take as long as the rest of its start. */
function childEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
}
