import type { Command } from "commander";
import { UsageError } from "../../engine/index.ts";
import { CONFIG_NAME, type Config, loadConfig } from "../../project/config/config.ts";
import { findFiles, type Found } from "../../project/files/find.ts";
import { currentFolder, shownPath } from "../../project/files/paths.ts";
import type { Outcome } from "../../project/result.ts";
import { sync } from "../../transforms/sync.ts";
import { examplesHelp, ignoreFlag } from "../flags.ts";
import { Progress } from "../output/progress.ts";
import { printable, type Streams, write } from "../output/terminal.ts";
import { addStagedFlag } from "../staged.ts";
import type { Job } from "../work/job.ts";
import { applyRules } from "../work/sync.ts";
import { addOutputFlags, addWrapFlags, type CommonFlags, reportOutcome } from "./transform.ts";

export function addSyncCommand(
  program: Command,
  streams: Streams,
  setExitCode: (code: number) => void,
): void {
  const command = program
    .command(sync.name)
    .description(sync.summary)
    .usage("[paths...] [options]")
    .argument("[paths...]", "only these files, folders or globs (default: the config's folder)")
    .addHelpText("after", examplesHelp(sync.examples))
    .addOption(ignoreFlag());
  addWrapFlags(command);
  addStagedFlag(command);
  addOutputFlags(command);
  command.action(async (paths: string[], flags: CommonFlags) => {
    setExitCode(await run(paths, flags, streams));
  });
}

async function run(paths: string[], flags: CommonFlags, streams: Streams): Promise<number> {
  const cwd = currentFolder();
  const config = await loadConfig(cwd, flags.config);
  if (!config && flags.staged) {
    throw new UsageError(`--staged reads git's index, which has no ${CONFIG_NAME}: git add it`);
  }
  if (!config) {
    throw new UsageError(
      `no ${CONFIG_NAME} in this folder or above it. Name one with --config, or write one:\n` +
        '  { "rules": [{ "command": "add-context", "paths": ["src"] }] }',
    );
  }
  if (!config.rules) {
    throw new UsageError(
      `${config.name}:1: no "rules"; to remove every wrapper, write "rules": []`,
    );
  }
  const given = await filesGiven(paths, flags, config);
  const { scopeOf } = await import("../../project/config/scope.ts");
  const scope = await scopeOf(config, given);

  const { dry = false, json = false } = flags;
  const { runtime = config.runtime, format = config.format, typecheck = config.typecheck } = flags;
  const job: Job = {
    transform: sync.name,
    options: { rules: config.rules.map(({ command, options }) => ({ command, options })) },
    cwd,
    configFolder: config.folder,
    runtime,
    format,
    dry,
    patch: dry && !json,
  };
  const progress = new Progress(streams, scope.targets.length);
  const onFileDone = (): void => progress.advance();
  const outcome = await applyRules(job, scope, { typecheck, onFileDone }).finally(() =>
    progress.clear(),
  );
  const exitCode = reportOutcome(outcome, job, flags, streams);
  const notes = [
    ...(given ? [] : idleRules(config, outcome)),
    ...scope.nested.map((file) => `${shownPath(file, cwd)} has its own folder: sync that apart.`),
  ];
  for (const note of notes) write(streams.stderr, `Note: ${printable(note)}\n`);
  return exitCode;
}

/** A list from lint-staged may hold no source file, which is no fault. */
async function filesGiven(
  paths: readonly string[],
  { ignore = [] }: CommonFlags,
  { folder }: Config,
): Promise<Found | undefined> {
  if (paths.length + ignore.length === 0) return undefined;
  const cwd = currentFolder();
  const found = await findFiles({
    cwd,
    paths: paths.length > 0 ? paths : [folder],
    listed: [],
    ignore,
  });
  if (found.targets.some(({ namedLines }) => namedLines)) {
    throw new UsageError("sync takes whole files, so leave out the line");
  }
  return found;
}

/** The names in such a rule may be mistyped, or their functions renamed. */
function idleRules({ rules }: Config, { files }: Outcome): string[] {
  if (files.some(({ error }) => error !== null)) return [];
  const used = new Set(files.flatMap(({ usedRules }) => usedRules ?? []));
  return rules!.flatMap(({ place }, at) => (used.has(at) ? [] : `${place} selects no function.`));
}
