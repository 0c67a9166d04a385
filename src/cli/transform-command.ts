import { type Command, Option as Flag } from "commander";
import { UsageError } from "../engine/errors.ts";
import type { Transform } from "../transforms/transform.ts";
import { applyTransform, changesAnything } from "./apply.ts";
import { EXIT } from "./exit-codes.ts";
import { findFiles } from "./files/find.ts";
import { addFlags, collect, examplesHelp } from "./flags.ts";
import { toJson } from "./output/json.ts";
import { Progress } from "./output/progress.ts";
import { summarise } from "./output/summary.ts";
import { coloursFor, type Streams, write } from "./output/terminal.ts";
import { type Job, removesWrappers } from "./work/job.ts";

interface CommonFlags {
  ignore?: string[];
  stdin?: boolean;
  runtime?: Job["runtime"];
  format?: boolean;
  typecheck?: boolean;
  dry?: boolean;
  json?: boolean;
  verbose?: boolean;
}

export function addTransformCommand(
  program: Command,
  transform: Transform,
  streams: Streams,
  setExitCode: (code: number) => void,
): void {
  const unwraps = removesWrappers(transform.name);
  const pathsHelp = "files, folders, globs, or file.ts:42 for the function around a line";
  const command = program
    .command(transform.name)
    .description(transform.summary)
    .usage("[paths...] [options]")
    .argument("[paths...]", unwraps ? `${pathsHelp} (default: the current folder)` : pathsHelp)
    .addHelpText("after", examplesHelp(transform.examples));
  const readOptions = addFlags(command, transform);
  if (!unwraps) {
    const help = "import a generated file, or fnwrap/runtime";
    command.addOption(new Flag("--runtime <where>", help).choices(["local", "package"]));
    command.option("--typecheck", "run the project's tsc, and skip what would cause a new error");
  }
  command
    .option("--ignore <glob>", "leave out these files; repeats", collect)
    .option("--stdin", "read more paths from standard input, one a line")
    .option("--format", "run the project's Prettier over each changed file")
    .option("--dry", "write nothing, print a patch, and exit 1 if anything would change")
    .option("--json", "print the result as one JSON object")
    .option("--verbose", "list each function and file that was skipped")
    .action(async (paths: string[], flags: CommonFlags) => {
      setExitCode(await run(transform, readOptions(), paths, flags, streams));
    });
}

async function run(
  transform: Transform,
  options: Job["options"],
  paths: string[],
  flags: CommonFlags,
  streams: Streams,
): Promise<number> {
  const { dry = false, json = false, verbose = false, ignore = [], runtime, format } = flags;
  const cwd = process.cwd();
  const pathless = paths.length === 0 && !flags.stdin;
  if (pathless && !removesWrappers(transform.name)) {
    throw new UsageError(`name the files to change, as in "fnwrap ${transform.name} src"`);
  }
  const listed = flags.stdin ? await readList(streams.stdin) : [];
  const found = await findFiles({ cwd, paths: pathless ? ["."] : paths, listed, ignore });
  if (found.targets.length + found.leftovers.length === 0 && !pathless) {
    throw new UsageError(
      `no source files in ${paths.join(", ") || "the list on standard input"} ` +
        "(node_modules, ignored files and declaration files are left out)",
    );
  }

  const job: Job = {
    transform: transform.name,
    options,
    cwd,
    runtime,
    format,
    typecheck: flags.typecheck,
    dry,
    patch: dry && !json,
  };
  const progress = new Progress(streams, found.targets.length);
  const outcome = await applyTransform(job, found, () => progress.advance()).finally(() =>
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

/** One path a line, or separated by NUL as `git ls-files -z` and `find -print0` give them. */
async function readList(stdin: Streams["stdin"]): Promise<string[]> {
  const { text } = await import("node:stream/consumers");
  const list = await text(stdin);
  return list.split(list.includes("\0") ? "\0" : /\r?\n/).filter(Boolean);
}
