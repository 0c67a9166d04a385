import { Command, CommanderError } from "commander";
import fs from "node:fs";
import { transforms } from "../transforms/index.ts";
import { EXIT } from "./exit-codes.ts";
import { describeError } from "../project/files/system-errors.ts";
import { examplesHelp } from "./flags.ts";
import { printable, type Streams, write } from "./output/terminal.ts";
import { addDiffCommand } from "./commands/diff.ts";
import { addReportCommand } from "./commands/report.ts";
import { addRunCommand } from "./commands/run.ts";
import { addShowCommand } from "./commands/show.ts";
import { addStatusCommand } from "./commands/status.ts";
import { addSyncCommand } from "./commands/sync.ts";
import { addTransformCommand } from "./commands/transform.ts";

const EXAMPLES = [
  "fnwrap run src -- npm test",
  "fnwrap add-trace src",
  'fnwrap add-trace "src/**/*.ts" --enable "Cart.*" --dry',
  "fnwrap unwrap",
];

/** Runs one command line and returns its exit code. */
export async function main(args: readonly string[], streams: Streams): Promise<number> {
  let exitCode: number = EXIT.done;
  const program = createProgram(streams);
  addRunCommand(program, args, streams, (code) => (exitCode = code));
  for (const transform of transforms) {
    addTransformCommand(program, transform, streams, (code) => (exitCode = code));
  }
  addSyncCommand(program, streams, (code) => (exitCode = code));
  addStatusCommand(program, streams, (code) => (exitCode = code));
  addShowCommand(program, streams, (code) => (exitCode = code));
  addDiffCommand(program, streams, (code) => (exitCode = code));
  addReportCommand(program, streams);
  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.failed;
    const message = describeError(error);
    write(streams.stderr, `error: ${message.split("\n").map(printable).join("\n")}\n`);
    return EXIT.failed;
  }
}

function createProgram(streams: Streams): Command {
  const manifest = fs.readFileSync(new URL("../package.json", import.meta.url), "utf8");
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  return new Command("fnwrap")
    .description(description)
    .usage("<command> [paths...] [options]")
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .addHelpText("after", examplesHelp(EXAMPLES))
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => write(streams.stdout, text),
      writeErr: (text) => write(streams.stderr, text),
    });
}
