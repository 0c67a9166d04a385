import { type Command, Option as Flag } from "commander";
import { removesWrappers, type Task } from "../../project/task.ts";
import type { Transform } from "../../transforms/transform.ts";
import { EXIT } from "../exit-codes.ts";
import { addFlags, examplesHelp, jsonFlag, verboseFlag } from "../flags.ts";
import { toJson } from "../output/json.ts";
import { Progress } from "../output/progress.ts";
import { summarise } from "../output/summary.ts";
import { coloursFor, type Streams, write } from "../output/terminal.ts";
import { addStagedFlag } from "../staged.ts";
import {
  addTargetFlags,
  findTargets,
  OPTIONAL_PATHS_HELP,
  PATHS_HELP,
  requirePaths,
  type TargetFlags,
} from "../targets.ts";
import { applyTransform, changesAnything } from "../work/apply.ts";
import type { Job } from "../work/job.ts";

export interface WrapFlags extends TargetFlags {
  runtime?: Task["runtime"];
  typecheck?: boolean;
  verbose?: boolean;
}

interface CommonFlags extends WrapFlags {
  format?: boolean;
  dry?: boolean;
  json?: boolean;
}

export function addTransformCommand(
  program: Command,
  transform: Transform,
  streams: Streams,
  setExitCode: (code: number) => void,
): void {
  const unwraps = removesWrappers(transform.name);
  const command = program
    .command(transform.name)
    .description(transform.summary)
    .usage("[paths...] [options]")
    .argument("[paths...]", unwraps ? OPTIONAL_PATHS_HELP : PATHS_HELP)
    .addHelpText("after", examplesHelp(transform.examples));
  const readOptions = addFlags(command, transform);
  addTargetFlags(command);
  addStagedFlag(command);
  if (!unwraps) addWrapFlags(command);
  command
    .option("--format", "run the project's Prettier over each changed file")
    .option("--dry", "write nothing, print a patch, and exit 1 if anything would change")
    .addOption(jsonFlag())
    .addOption(verboseFlag())
    .action(async (paths: string[], flags: CommonFlags) => {
      setExitCode(await run(transform, readOptions(), paths, flags, streams));
    });
}

export function addWrapFlags(command: Command): void {
  const help = "import a generated file, or fnwrap/runtime";
  command.addOption(new Flag("--runtime <where>", help).choices(["local", "package"]));
  command.option("--typecheck", "run the project's tsc, and skip what would cause a new error");
}

async function run(
  transform: Transform,
  options: Task["options"],
  paths: string[],
  flags: CommonFlags,
  streams: Streams,
): Promise<number> {
  const { dry = false, json = false, verbose = false, runtime, format, typecheck } = flags;
  const cwd = process.cwd();
  if (!removesWrappers(transform.name)) requirePaths(paths, flags, `fnwrap ${transform.name} src`);
  const found = await findTargets(paths, flags, streams);

  const job: Job = {
    transform: transform.name,
    options,
    cwd,
    runtime,
    format,
    dry,
    patch: dry && !json,
  };
  const progress = new Progress(streams, found.targets.length);
  const onFileDone = (): void => progress.advance();
  const outcome = await applyTransform(job, found, { typecheck, onFileDone }).finally(() =>
    progress.clear(),
  );

  if (json) write(streams.stdout, toJson(outcome, cwd));
  for (const { patch } of [...outcome.runtimes, ...outcome.files]) {
    if (patch) write(streams.stdout, Buffer.from(patch, "latin1"));
  }
  write(streams.stderr, summarise(outcome, job, { verbose, colours: coloursFor(streams) }));
  if (outcome.files.some((file) => file.error !== null)) return EXIT.failed;
  return dry && changesAnything(outcome) ? EXIT.wouldChange : EXIT.done;
}
