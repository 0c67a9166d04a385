import type { Command } from "commander";
import type { Outputs } from "../../traces/index.ts";
import { examplesHelp } from "../flags.ts";
import { printable, type Streams, write } from "../output/terminal.ts";
import { withTraces } from "../traces.ts";

const EXAMPLES = [
  "FNWRAP_OUT=trace.jsonl fnwrap run src -- npm test",
  "fnwrap report trace.jsonl",
  "fnwrap report trace.jsonl --html trace.html",
  "fnwrap report client.jsonl server.jsonl --chrome perfetto.json",
];

interface Flags extends Outputs {
  json?: boolean;
}

export function addReportCommand(program: Command, streams: Streams): void {
  program
    .command("report")
    .description("turn a .jsonl trace into a table, a page or a Perfetto timeline")
    .usage("<traces...> [options]")
    .argument("<traces...>", "files written with an FNWRAP_OUT that ends in .jsonl, or - for stdin")
    .option("--html <file>", "write one page with a timeline and a call tree")
    .option("--chrome <file>", "write the Trace Event format, for Perfetto")
    .option("--json", "print the table as one JSON object")
    .addHelpText("after", examplesHelp(EXAMPLES))
    .action((traces: string[], flags: Flags) => runReport(traces, flags, streams));
}

async function runReport(traces: string[], flags: Flags, streams: Streams): Promise<void> {
  checkOutputName("--html", flags.html, "trace.html");
  checkOutputName("--chrome", flags.chrome, "trace.json");
  await withTraces(async ({ report, formatJson, formatTable, formatTotals }) => {
    const result = await report(traces, flags);
    write(streams.stdout, flags.json ? formatJson(result) : formatTable(result.functions));
    write(streams.stderr, formatTotals(result));
  });
  for (const file of [flags.chrome, flags.html]) {
    if (file !== undefined) write(streams.stderr, `Wrote ${printable(file)}.\n`);
  }
}

/** In `--html --json`, commander takes the second option for the file. */
function checkOutputName(flag: string, file: string | undefined, example: string): void {
  if (!file?.startsWith("-")) return;
  throw new Error(`cannot write ${file}: ${flag} needs a file's name, as in ${flag} ${example}`);
}
