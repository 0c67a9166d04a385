import type { Command } from "commander";
import { EXIT } from "../exit-codes.ts";
import { examplesHelp } from "../flags.ts";
import { coloursFor, type Streams, write } from "../output/terminal.ts";
import { withTraces } from "../traces.ts";

const EXAMPLES = [
  "FNWRAP_OUT=good.jsonl fnwrap run src --mutations -- npm test",
  "FNWRAP_OUT=bad.jsonl fnwrap run src --mutations -- npm test",
  "fnwrap diff good.jsonl bad.jsonl",
];

export function addDiffCommand(
  program: Command,
  streams: Streams,
  setExitCode: (code: number) => void,
): void {
  program
    .command("diff")
    .description("compare two .jsonl traces, and name the function that behaved differently")
    .usage("<good> <bad> [options]")
    .argument("<good>", "the trace of a run that worked, or - for stdin")
    .argument("<bad>", "the trace of a run that did not")
    .option("--json", "print the verdict and every suspect as one JSON object")
    .addHelpText("after", examplesHelp(EXAMPLES))
    .action(async (good: string, bad: string, { json }: { json?: boolean }) => {
      const palette = coloursFor(streams, streams.stdout);
      await withTraces(async ({ diffTraces, formatJson }) => {
        const { same, suspects, text } = await diffTraces(good, bad, { palette });
        write(streams.stdout, json ? formatJson({ same, suspects }) : text);
        setExitCode(same ? EXIT.done : EXIT.different);
      });
    });
}
