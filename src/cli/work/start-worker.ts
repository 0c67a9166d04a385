// How a worker's process is started.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { HEAP_FLAGS } from "./heap.ts";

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

export async function startWorker({
  isBrief,
  detached,
}: {
  isBrief: boolean;
  detached: boolean;
}): Promise<ChildProcessByStdio<Writable, Readable, null>> {
  const script = fileURLToPath(new URL("worker.cjs", import.meta.url));
  const inherited = process.execArgv.filter((flag) => !/^--inspect/.test(flag));
  const worker = spawn(process.execPath, [...engineFlags(isBrief), ...inherited, script], {
    stdio: ["pipe", "pipe", "ignore"],
    detached,
    windowsHide: true,
    env: childEnvironment(),
  });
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
