// Built as dist/report.cjs, which the CLI loads only to read a trace.
import path from "node:path";
import type { Follower } from "./assemble.ts";
import type { FunctionRow, Totals } from "./call.ts";
import { ChromeReporter } from "./chrome.ts";
import { FileError } from "./files.ts";
import { htmlReporter } from "./html/reporter.ts";
import { distinctTraces, nameOfTrace } from "./input.ts";
import { LineQueue } from "./line-queue.ts";
import { OutputFile } from "./output-file.ts";
import { Profile } from "./profile.ts";
import { readTraces } from "./read.ts";

export { FileError };
export { type Diff, type DiffOptions, diffTraces } from "./diff/compare.ts";
export type { Filters } from "./show/filters.ts";
export { show, type Shown } from "./show/show.ts";
export { formatJson, formatTable, formatTotals } from "./table.ts";

export interface Outputs {
  chrome?: string;
  html?: string;
}

export interface Report extends Totals {
  functions: FunctionRow[];
}

/** Reads the traces once, for the table and for each file that is asked for. */
export async function report(
  traces: readonly string[],
  { chrome, html }: Outputs,
): Promise<Report> {
  const inputs = distinctTraces(traces);
  const outputs: OutputFile[] = [];
  const open = (file: string): OutputFile["write"] => {
    // fnwrap report --html *.jsonl
    if (/\.jsonl$/i.test(file)) throw new Error(`cannot write ${file}: that is a trace's name`);
    const output = new OutputFile(file);
    const isTaken = outputs.some(({ identity }) => identity === output.identity);
    outputs.push(output);
    if (inputs.has(output.identity)) throw new Error(`cannot write ${file}: it is the trace`);
    if (isTaken) throw new Error(`cannot write ${file}: --chrome and --html need a file each`);
    return output.write;
  };

  let queue: LineQueue | undefined;
  try {
    const profile = new Profile();
    const followers: Follower[] = [profile];
    if (chrome !== undefined)
      followers.push(new ChromeReporter(open(chrome), (queue = new LineQueue())));
    if (html !== undefined) followers.push(htmlReporter(open(html), titleOf(traces), profile));
    const totals = await readTraces([...inputs.values()], followers);
    for (const follower of followers) follower.finish(totals);
    for (const output of outputs) output.finish();
    return { ...totals, functions: profile.rows() };
  } finally {
    queue?.close();
    for (const output of outputs) output.close();
  }
}

function titleOf(traces: readonly string[]): string {
  return (
    path.basename(nameOfTrace(traces[0])) +
    (traces.length > 1 ? ` and ${traces.length - 1} more` : "")
  );
}
