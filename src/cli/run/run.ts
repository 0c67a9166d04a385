import { randomBytes } from "node:crypto";
import { currentFolder } from "../../project/files/paths.ts";
import type { Found } from "../../project/files/find.ts";
import { restore } from "../../project/restore.ts";
import { projectRootOf } from "../../project/settings/package.ts";
import type { Task } from "../../project/task.ts";
import type { WrapFlags } from "../commands/transform.ts";
import { EXIT } from "../exit-codes.ts";
import { Progress } from "../output/progress.ts";
import { summarise } from "../output/summary.ts";
import { coloursFor, printable, type Streams } from "../output/terminal.ts";
import { applyTransform } from "../work/apply.ts";
import type { Job } from "../work/job.ts";
import { rewriteAll } from "../work/pool.ts";
import { isDevServer } from "./browser/dev-server.ts";
import { type Ended, execute } from "./execute.ts";
import { extendRuntimes } from "./extend.ts";
import { withLock } from "./lock.ts";
import { describeRestored } from "./restored.ts";
import { watchGit } from "./saved.ts";
import { exitCodeFor, Signals } from "./signals.ts";
import { FailedCalls } from "./tests/failed.ts";
import { followTests } from "./tests/follow.ts";
import { watchTraceFile, writesEvents } from "./trace-file.ts";

export interface RunFlags extends WrapFlags {
  browser?: boolean;
  failed?: boolean;
  against?: string;
}

const BROWSER_HINT = "A page's lines go to its console. To get them here, add --browser.";

/** Wraps, runs the command and restores. Returns the exit code. */
export async function runTraced(
  commandLine: readonly string[],
  found: Found,
  options: Task["options"],
  { runtime, typecheck, verbose = false, browser, failed, against }: RunFlags,
  streams: Streams,
): Promise<number> {
  const cwd = currentFolder();
  const run = randomBytes(4).toString("hex");
  const holdsCalls = failed || (!browser && /^on-error$/i.test(streams.env.FNWRAP?.trim() ?? ""));
  const followsTests = holdsCalls || writesEvents(streams.env);
  const job: Job = {
    transform: "add-trace",
    options: { ...options, keepLines: true, run },
    cwd,
    // Only a generated runtime can be extended.
    runtime: runtime ?? (browser || followsTests ? "local" : undefined),
    dry: false,
    patch: false,
  };
  const roots = [...new Set(found.targets.map((target) => projectRootOf(target.path, cwd)))];
  const home = roots[0] ?? cwd;
  const colours = coloursFor(streams);
  // Whatever becomes of the output, the files must be restored.
  for (const stream of [streams.stdout, streams.stderr]) stream.on("error", () => {});

  const pages = browser
    ? await (await import("./browser/pages.ts")).listenToPages(streams)
    : undefined;
  const failedCalls = holdsCalls ? new FailedCalls(streams) : undefined;
  const tests = followsTests
    ? followTests(commandLine, streams.env, home, failedCalls?.folder)
    : undefined;
  const env = tests?.env ?? streams.env;
  const extensions = [pages, tests].flatMap((it) => it?.extension ?? []);

  const savedByGit = watchGit(home, run);
  const signals = new Signals();
  let ended: Ended = { code: EXIT.failed };
  let hasRun = false;
  let checkTraceFile: (() => string | undefined) | undefined;
  try {
    const progress = new Progress(streams, found.targets.length);
    const onFileDone = (): void => progress.advance();
    const { outcome, errors } = await withLock(home, async () => {
      const outcome = await applyTransform(job, found, { typecheck, onFileDone });
      return { outcome, errors: await extendRuntimes(extensions, outcome.files, job) };
    }).finally(() => progress.clear());
    const early = await signals.received();
    if (!early) streams.stderr.write(summarise(outcome, job, { verbose, colours }));
    for (const error of errors)
      streams.stderr.write(`${colours.red("error:")} ${printable(error)}\n`);
    if (!early && !browser && isDevServer(commandLine, cwd)) {
      streams.stderr.write(`${colours.dim(BROWSER_HINT)}\n`);
    }
    const watched = watchTraceFile(env);
    const needsResolver = outcome.files.some((file) => file.renamesRuntime);
    ended = early
      ? { code: exitCodeFor(early) }
      : await execute(commandLine, signals, { ...streams, env }, needsResolver);
    hasRun = !early && !ended.neverStarted;
    const expectsLines = !early && !options.logger && outcome.files.some((file) => file.changed);
    if (expectsLines && against === undefined) checkTraceFile = watched;
  } finally {
    const lastLines = pages?.close();
    const restored = await withLock(home, () =>
      restore(run, roots, found.targets, cwd, rewriteAll),
    );
    await lastLines;
    pages?.scrub(roots);
    failedCalls?.removeOnSignal();
    signals.release();
    // Only now, so that the files are back while a pager still holds up the output.
    await Promise.all([ended.output, pages?.written()]);
    if (hasRun) await failedCalls?.report(ended.code !== 0);
    failedCalls?.remove();
    const notices = [checkTraceFile?.() ?? [], savedByGit()].flat();
    streams.stderr.write(describeRestored(restored, cwd, colours));
    for (const notice of notices) streams.stderr.write(`${colours.yellow(notice)}\n`);
    if (restored.errors.length > 0) ended.code ||= EXIT.failed;
  }
  return ended.code;
}
