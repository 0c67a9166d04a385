import { randomBytes } from "node:crypto";
import type { Found } from "../../project/files/find.ts";
import { restore } from "../../project/restore.ts";
import { projectRootOf } from "../../project/settings/package.ts";
import type { Task } from "../../project/task.ts";
import type { WrapFlags } from "../commands/transform.ts";
import { EXIT } from "../exit-codes.ts";
import { Progress } from "../output/progress.ts";
import { summarise } from "../output/summary.ts";
import { coloursFor, type Streams } from "../output/terminal.ts";
import { applyTransform } from "../work/apply.ts";
import type { Job } from "../work/job.ts";
import { rewriteAll } from "../work/pool.ts";
import { type Ended, execute } from "./execute.ts";
import { withLock } from "./lock.ts";
import { describeRestored } from "./restored.ts";
import { exitCodeFor, Signals } from "./signals.ts";
import { watchTraceFile } from "./trace-file.ts";

/** Wraps, runs the command and restores. Returns the exit code. */
export async function runTraced(
  commandLine: readonly string[],
  found: Found,
  options: Task["options"],
  { runtime, typecheck, verbose = false }: WrapFlags,
  streams: Streams,
): Promise<number> {
  const cwd = process.cwd();
  const run = randomBytes(4).toString("hex");
  const job: Job = {
    transform: "add-trace",
    options: { ...options, keepLines: true, run },
    cwd,
    runtime,
    dry: false,
    patch: false,
  };
  const roots = [...new Set(found.targets.map((target) => projectRootOf(target.path, cwd)))];
  const home = roots[0] ?? cwd;
  const colours = coloursFor(streams);
  // Whatever becomes of the output, the files must be restored.
  for (const stream of [streams.stdout, streams.stderr]) stream.on("error", () => {});

  const signals = new Signals();
  let ended: Ended = { code: EXIT.failed };
  let notice: string | undefined;
  try {
    const progress = new Progress(streams, found.targets.length);
    const outcome = await withLock(home, () =>
      applyTransform(job, found, { typecheck, onFileDone: () => progress.advance() }),
    ).finally(() => progress.clear());
    const early = await signals.received();
    if (!early) streams.stderr.write(summarise(outcome, job, { verbose, colours }));
    const checkTraceFile = watchTraceFile(streams.env);
    const needsResolver = outcome.files.some((file) => file.renamesRuntime);
    ended = early
      ? { code: exitCodeFor(early) }
      : await execute(commandLine, signals, streams, needsResolver);
    const expectsLines = !early && !options.logger && outcome.files.some((file) => file.changed);
    if (expectsLines) notice = checkTraceFile();
  } finally {
    const restored = await withLock(home, () =>
      restore(run, roots, found.targets, cwd, rewriteAll),
    );
    signals.release();
    // Only now, so that the files are back while a pager still holds up the output.
    await ended.output;
    streams.stderr.write(describeRestored(restored, cwd, colours));
    if (notice) streams.stderr.write(`${colours.yellow(notice)}\n`);
    if (restored.errors.length > 0) ended.code ||= EXIT.failed;
  }
  return ended.code;
}
