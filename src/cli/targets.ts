import { type Command, Option as Flag } from "commander";
import { currentFolder } from "../project/files/paths.ts";
import { UsageError } from "../engine/index.ts";
import type { Config } from "../project/config/config.ts";
import { findFiles, type Found } from "../project/files/find.ts";
import { pathsIn } from "../project/select/path-list.ts";
import { decodeText } from "../text/decode.ts";
import { ignoreFlag } from "./flags.ts";
import { describeUnread } from "./output/unread.ts";
import { printable, type Streams, write } from "./output/terminal.ts";

export const PATHS_HELP = "files, folders, globs, or file.ts:42 for the function around a line";
export const OPTIONAL_PATHS_HELP = `${PATHS_HELP} (default: the current folder)`;

export interface TargetFlags {
  ignore?: string[];
  stdin?: boolean;
  changed?: boolean;
  since?: string;
  staged?: boolean;
  fromStack?: string;
}

export function addTargetFlags(command: Command): void {
  const changed = new Flag("--changed", "only functions that differ from HEAD, or are untracked");
  command
    .addOption(changed.conflicts("since"))
    .option("--since <ref>", "only functions that differ from this commit, or are untracked")
    .option("--from-stack <file>", "only the functions in a stack trace; - is standard input")
    .addOption(ignoreFlag())
    .option("--stdin", "read more paths from standard input, one a line");
}

export function requirePaths(paths: readonly string[], flags: TargetFlags, example: string): void {
  const selector = flags.stdin ?? flags.changed ?? flags.since ?? flags.fromStack;
  if (paths.length > 0 || selector !== undefined) return;
  throw new UsageError(`name the files to change, as in "${example}"`);
}

/** The files that the paths (by default, the current folder), git and a stack trace all name. */
export async function findTargets(
  paths: readonly string[],
  { ignore = [], stdin, changed, since, staged, fromStack }: TargetFlags,
  streams: Streams,
  config?: Config,
): Promise<Found> {
  if (stdin && fromStack === "-") {
    throw new UsageError("--stdin and --from-stack - cannot both read standard input");
  }
  const cwd = currentFolder();
  const pathless = paths.length === 0 && !stdin;
  let listed = stdin ? pathsIn(await readAll(streams.stdin), cwd) : [];
  if (staged) {
    const { stagedPath } = await import("../project/select/staged.ts");
    listed = listed.map(stagedPath);
  }
  const found = await findFiles({ cwd, paths: pathless ? ["."] : paths, listed, ignore });
  if (found.targets.length + found.leftovers.length === 0 && !pathless) {
    throw new UsageError(
      `no source files in ${paths.join(", ") || "the list on standard input"} ` +
        "(node_modules, ignored files and declaration files are left out)" +
        describeUnread(found.unread, cwd, true)
          .map((line) => `\n${line}`)
          .join(""),
    );
  }
  if (config?.ignore.length && found.targets.length > 0) {
    const { excluding } = await import("../project/files/globs.ts");
    const isIgnored = excluding(config.ignore, config.folder);
    found.targets = found.targets.filter(({ path }) => !isIgnored(path));
    // A list from git may well hold only such files.
    if (found.targets.length === 0 && paths.length > 0) {
      throw new UsageError(`the "ignore" of ${config.name} leaves out all of ${paths.join(", ")}`);
    }
  }
  if (fromStack !== undefined) {
    const { readStack, targetsInStack } = await import("../project/select/stack.ts");
    const stack = fromStack === "-" ? await readAll(streams.stdin) : readStack(fromStack);
    found.targets = targetsInStack(found.targets, stack, cwd);
  }
  if (changed || since !== undefined) {
    const { changedTargets } = await import("../project/select/changed.ts");
    found.targets = changedTargets(found.targets, since, cwd, staged);
    if (found.targets.length === 0) {
      const files = pathless && fromStack === undefined ? "source file" : "selected file";
      const advice = changed ? " For committed changes, use --since <ref>." : "";
      const base = printable(since ?? "HEAD");
      write(streams.stderr, `Note: no ${files} differs from ${base}.${advice}\n`);
    }
  }
  return found;
}

async function readAll(stdin: Streams["stdin"]): Promise<string> {
  return decodeText(await (await import("node:stream/consumers")).buffer(stdin));
}
