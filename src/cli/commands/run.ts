import { type Command, Option } from "commander";
import { UsageError } from "../../engine/index.ts";
import { loadConfig } from "../../project/config/config.ts";
import { currentFolder } from "../../project/files/paths.ts";
import { addTrace } from "../../transforms/add-trace.ts";
import type { Transform } from "../../transforms/transform.ts";
import { addFlags, examplesHelp, verboseFlag } from "../flags.ts";
import type { Streams } from "../output/terminal.ts";
import type { RunFlags } from "../run/run.ts";
import { addTargetFlags, findTargets, PATHS_HELP, requirePaths } from "../targets.ts";
import { addWrapFlags } from "./transform.ts";

const AGAINST_EXAMPLE = "fnwrap run --against HEAD src -- npm test";
const EXAMPLES = [
  "fnwrap run src -- npm test",
  "fnwrap run --failed src -- npm test",
  AGAINST_EXAMPLE,
  'fnwrap run src --enable "Cart.*" --time -- node src/main.js',
  'fnwrap run --changed -- npx vitest run -t "adds tax"',
  "fnwrap run --browser src -- npx vite",
  "fnwrap run --from-stack crash.txt -- npm start",
];

export function addRunCommand(
  program: Command,
  args: readonly string[],
  streams: Streams,
  setExitCode: (code: number) => void,
): void {
  const command = program
    .command("run")
    .description("trace the functions while one command runs, then put the files back")
    .usage("[paths...] [options] -- <command> [arguments...]")
    .argument("[paths...]", PATHS_HELP)
    .addHelpText("after", examplesHelp(EXAMPLES));
  // `fnwrap run src node --test` fails on an option that was meant for the command.
  if (!args.includes("--")) {
    command.showHelpAfterError(`The command and its options go after --, as in "${EXAMPLES[0]}".`);
  }
  const readOptions = addFlags(command, addTrace as Transform);
  // Taken, as on add-trace, but always on.
  command.options.find(({ long }) => long === "--keep-lines")!.hideHelp();
  addTargetFlags(command);
  addWrapFlags(command);
  const failedHelp = "print only the calls of tests that failed, after the command's output";
  command.addOption(new Option("--failed", failedHelp).conflicts(["browser", "against"]));
  command.option("--browser", "also bring the lines of web pages and their workers here");
  const against = new Option(
    "--against <ref>",
    "also run that commit's source, and print what differs",
  );
  command.addOption(against.conflicts(["browser", "logger", "pause"]));
  command.addOption(verboseFlag()).action(async (operands: string[], flags: RunFlags) => {
    const commandLine = afterDashes(args, operands);
    if (!commandLine[0]) throw new UsageError(`name a command after --, as in "${EXAMPLES[0]}"`);
    const paths = operands.slice(0, -commandLine.length);
    requirePaths(paths, flags, flags.against === undefined ? EXAMPLES[0] : AGAINST_EXAMPLE);
    const config = await loadConfig(currentFolder(), flags.config);
    const found = await findTargets(paths, flags, streams, config);
    if (!flags.browser) flags.runtime ??= config?.runtime;
    if (flags.against !== undefined) {
      const { runAgainst } = await import("../run/against/against.ts");
      const request = { ref: flags.against, paths, commandLine, found, flags };
      return setExitCode(await runAgainst({ ...request, options: readOptions() }, streams));
    }
    const { runTraced } = await import("../run/run.ts");
    setExitCode(await runTraced(commandLine, found, readOptions(), flags, streams));
  });
}

/** commander drops the `--` from the operands. An earlier one may be an option's value. */
function afterDashes(args: readonly string[], operands: readonly string[]): string[] {
  const tails = args.flatMap((arg, index) => (arg === "--" ? [args.slice(index + 1)] : []));
  const endsOperands = (tail: string[]): boolean =>
    tail.every((arg, index) => arg === operands.at(index - tail.length));
  return tails.find(endsOperands) ?? [];
}
