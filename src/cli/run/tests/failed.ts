import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { finished } from "node:stream/promises";
import { describeError } from "../../../project/files/system-errors.ts";
import { coloursFor, count, printable, type Streams } from "../../output/terminal.ts";
import { withTraces } from "../../traces.ts";
import { SIGNALS } from "../signals.ts";
import { traceFileOf, writesEvents } from "../trace-file.ts";
import { type Findings, type Kept, readJournals } from "./journals.ts";

const RUNNERS = "vitest, Jest, node:test, mocha or tap 16";
const MANY_CALLS = 200;
const NARROWING =
  "For fewer lines, use --against <a commit that worked> in place of --failed, " +
  "or set FNWRAP_OUT=trace.jsonl and search it with fnwrap show --grep.";

/** `--failed`: a folder that only this user can read, for the calls that are shown at the end. */
export class FailedCalls {
  readonly folder: string;
  readonly #streams: Streams;

  constructor(streams: Streams) {
    this.#streams = streams;
    try {
      this.folder = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-failed-"));
    } catch (error) {
      throw new Error(`cannot write to ${os.tmpdir()}: ${describeError(error)}`, { cause: error });
    }
    process.on("exit", this.remove);
  }

  /** Sends the calls where `FNWRAP_OUT` says. */
  async report(hasFailed: boolean): Promise<void> {
    const { env, stderr } = this.#streams;
    const findings = readJournals(this.folder, hasFailed);
    const kept = [...findings.failed, ...findings.others];
    let file = kept.length > 0 ? traceFileOf(env) : undefined;
    if (file !== undefined) {
      try {
        await this.#append(kept, file);
      } catch (error) {
        const cause = printable(`${file} (${describeError(error)})`);
        stderr.write(`fnwrap: cannot write to ${cause}, so lines go to stderr\n`);
        file = undefined;
      }
    }
    stderr.write(`\n${summaryOf(findings, hasFailed, file)}\n`);
    if (file !== undefined || kept.length === 0) return;
    const stream = env.FNWRAP_OUT?.trim() === "stdout" ? this.#streams.stdout : stderr;
    await draw(kept, stream, coloursFor(this.#streams, stream));
  }

  /** While a pager holds up the output, Ctrl-C must end the run, and leave nothing behind. */
  removeOnSignal(): void {
    for (const signal of SIGNALS) process.on(signal, this.#quit);
  }

  readonly #quit = (signal: NodeJS.Signals): void => {
    this.remove();
    process.kill(process.pid, signal);
  };

  readonly remove = (): void => {
    process.off("exit", this.remove);
    for (const signal of SIGNALS) process.off(signal, this.#quit);
    try {
      fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 2 });
    } catch {
      // On Windows, a process that the command left running may hold a file.
    }
  };

  async #append(kept: readonly Kept[], file: string): Promise<void> {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (writesEvents(this.#streams.env)) {
      for (const { trace, event } of kept) {
        fs.appendFileSync(file, trace ? fs.readFileSync(trace) : `${event}\n`);
      }
      return;
    }
    const stream = fs.createWriteStream(file, { fd: fs.openSync(file, "a") });
    await Promise.all([finished(stream), draw(kept, stream).finally(() => stream.end())]);
  }
}

/** One at a time, so that a thousand failures take no more memory than one. */
async function draw(
  kept: readonly Kept[],
  stream: NodeJS.WritableStream,
  colours?: ReturnType<typeof coloursFor>,
): Promise<void> {
  const note = (text: string): void => void stream.write(`${colours?.dim(text) ?? text}\n`);
  let calls = 0;
  for (const { state, name, file, trace } of kept) {
    const isTest = state === "failed" || state === "running";
    stream.write("\n");
    if (!isTest || !trace) {
      const title = `## ${printable(isTest ? `${name} (failed)` : titleOf(state, name))}`;
      stream.write(`${colours?.bold(title) ?? title}${file ? `  ${printable(file)}` : ""}\n`);
    }
    const shown = trace
      ? await withTraces(({ show }) => show([trace], { failed: isTest }, stream, colours))
      : undefined;
    calls += shown?.calls ?? 0;
    if (shown?.droppedLines) note(`${count(shown.droppedLines, "earlier line")} left out.`);
    if (state === "running") note("Its process was killed, so its last calls may be missing.");
  }
  if (calls > MANY_CALLS) note(`\n${NARROWING}`);
}

function titleOf(state: Kept["state"], name: string): string {
  return state === "blamed" ? `The last calls before ${name} failed` : `The last calls of ${name}`;
}

function summaryOf({ tests, failed, others }: Findings, hasFailed: boolean, file?: string): string {
  const where = file === undefined ? "follow" : `are in ${printable(file)}`;
  if (failed.length > 0) {
    const whose = failed.length === 1 ? "Its" : "Their";
    return `${count(failed.length, "test")} failed. ${whose} calls ${where}.`;
  }
  const first = tests > 0 ? "No test failed" : `Saw no test of ${RUNNERS}`;
  if (!hasFailed) return `${first}, so there are no calls to show.`;
  if (others.length === 0) return `${first}. The command failed, with no call outside of a test.`;
  return `${first}. The command failed, and its last calls ${where}.`;
}
