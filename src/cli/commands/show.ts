import { type Command, InvalidArgumentError } from "commander";
import type { Filters } from "../../traces/index.ts";
import { EXIT } from "../exit-codes.ts";
import { examplesHelp, toFlag } from "../flags.ts";
import { coloursFor, count, type Streams, write } from "../output/terminal.ts";
import { withTraces } from "../traces.ts";

const EXAMPLES = [
  "FNWRAP_OUT=trace.jsonl fnwrap run src -- npm test",
  "fnwrap show trace.jsonl --failed",
  'fnwrap show trace.jsonl --fn "Cart.*" --grep NaN',
  "fnwrap show trace.jsonl --slow 50ms --depth 2",
];

const MICROSECONDS = { ns: 1e-3, us: 1, µs: 1, ms: 1e3, s: 1e6, m: 6e7 };

export function addShowCommand(
  program: Command,
  streams: Streams,
  setExitCode: (code: number) => void,
): void {
  const help = "calls of these functions; * matches any text";
  program
    .command("show")
    .description("print a .jsonl trace as trees, whole or filtered")
    .usage("<traces...> [options]")
    .argument("<traces...>", "files written with an FNWRAP_OUT that ends in .jsonl, or - for stdin")
    .addOption(toFlag("fn", { type: "list", value: "names", help }))
    .option("--grep <text>", "calls with this text in their arguments or result")
    .option("--errors", "calls that threw")
    .option("--slow <duration>", "calls that took at least this long, such as 50ms", readDuration)
    .option("--test <text>", "calls of tests with this text in their names")
    .option("--failed", "calls of tests that failed")
    .option("--depth <n>", "print only n levels, counted from each outermost match", readDepth)
    .addHelpText("after", examplesHelp(EXAMPLES))
    .action(async (traces: string[], filters: Filters) => {
      setExitCode(await runShow(traces, filters, streams));
    });
}

async function runShow(traces: string[], filters: Filters, streams: Streams): Promise<number> {
  const { stdout, stderr } = streams;
  const colours = coloursFor(streams, stdout);
  const shown = await withTraces(({ show }) => show(traces, filters, stdout, colours));
  if (shown.unreadLines > 0) {
    write(stderr, `Passed over ${count(shown.unreadLines, "torn or foreign line")}.\n`);
  }
  if (shown.droppedLines > 0) {
    write(stderr, `FNWRAP=on-error dropped ${count(shown.droppedLines, "earlier line")}.\n`);
  }
  if (shown.matched) return EXIT.done;
  write(stderr, `No call matches.${shown.hint ? ` ${shown.hint}` : ""}\n`);
  return EXIT.noMatch;
}

/** In microseconds. A bare number is milliseconds. */
function readDuration(text: string): number {
  const [, amount, unit = "ms"] = /^(\d+\.?\d*|\.\d+) ?(ns|us|µs|ms|s|m)?$/.exec(text) ?? [];
  if (!amount) throw new InvalidArgumentError("Give a duration such as 500us, 50ms or 1.5s.");
  return Number(amount) * MICROSECONDS[unit as keyof typeof MICROSECONDS];
}

function readDepth(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1.");
  return Number(text);
}
