import { type Command } from "commander";
import { currentFolder } from "../../project/files/paths.ts";
import { loadConfig } from "../../project/config/config.ts";
import type { Outcome } from "../../project/result.ts";
import { projectOptions, removesWrappers, type Task } from "../../project/task.ts";
import type { Transform } from "../../transforms/transform.ts";
import { EXIT } from "../exit-codes.ts";
import { addFlags, examplesHelp, jsonFlag, toFlag, verboseFlag } from "../flags.ts";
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
  config?: string;
  runtime?: Task["runtime"];
  typecheck?: boolean;
  verbose?: boolean;
}

export interface CommonFlags extends WrapFlags {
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
  addOutputFlags(command);
  command.action(async (paths: string[], flags: CommonFlags) => {
    setExitCode(await run(transform, readOptions(), paths, flags, streams));
  });
}

export function addWrapFlags(command: Command): void {
  command
    .option("--config <file>", "use this in place of the nearest fnwrap.config.json")
    .addOption(toFlag("runtime", projectOptions.runtime))
    .addOption(toFlag("typecheck", projectOptions.typecheck));
}

export function addOutputFlags(command: Command): void {
  command
    .addOption(toFlag("format", projectOptions.format))
    .option("--dry", "write nothing, print a patch, and exit 1 if anything would change")
    .addOption(jsonFlag())
    .addOption(verboseFlag());
}

async function run(
  transform: Transform,
  options: Task["options"],
  paths: string[],
  flags: CommonFlags,
  streams: Streams,
): Promise<number> {
  const { dry = false, json = false, format, typecheck } = flags;
  const cwd = currentFolder();
  const wraps = !removesWrappers(transform.name);
  if (wraps) requirePaths(paths, flags, `fnwrap ${transform.name} src`);
  const config = wraps ? await loadConfig(cwd, flags.config) : undefined;
  const found = await findTargets(paths, flags, streams, config);

  const job: Job = {
    transform: transform.name,
    options,
    cwd,
    runtime: flags.runtime ?? config?.runtime,
    format,
    dry,
    patch: dry && !json,
  };
  const progress = new Progress(streams, found.targets.length);
  const onFileDone = (): void => progress.advance();
  const outcome = await applyTransform(job, found, { typecheck, onFileDone }).finally(() =>
    progress.clear(),
  );
  return reportOutcome(outcome, job, flags, streams);
}

/** Prints the patch or the JSON, and the summary. Returns the exit code. */
export function reportOutcome(
  outcome: Outcome,
  job: Job,
  { json, verbose = false }: CommonFlags,
  streams: Streams,
): number {
  if (json) write(streams.stdout, toJson(outcome, job.cwd));
  for (const { patch } of [...outcome.runtimes, ...outcome.files]) {
    if (patch) write(streams.stdout, Buffer.from(patch, "latin1"));
  }
  write(streams.stderr, summarise(outcome, job, { verbose, colours: coloursFor(streams) }));
  if (outcome.files.some((file) => file.error !== null)) return EXIT.failed;
  return job.dry && changesAnything(outcome) ? EXIT.wouldChange : EXIT.done;
}
