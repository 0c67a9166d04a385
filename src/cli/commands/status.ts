import type { Command } from "commander";
import type { Found } from "../../project/files/find.ts";
import { isTemporaryFile } from "../../project/files/kinds.ts";
import { currentFolder, shownPath } from "../../project/files/paths.ts";
import { leftoversBeside, removeLeftovers } from "../../project/generated/clean-up.ts";
import { isGeneratedRuntime } from "../../project/generated/runtime-file.ts";
import type { Task } from "../../project/task.ts";
import { EXIT } from "../exit-codes.ts";
import { examplesHelp, ignoreFlag, jsonFlag } from "../flags.ts";
import { describeStatus, type Status } from "../output/status.ts";
import { coloursFor, printable, type Streams, write } from "../output/terminal.ts";
import { addStagedFlag } from "../staged.ts";
import { findTargets, OPTIONAL_PATHS_HELP } from "../targets.ts";
import { byPath } from "../work/apply.ts";
import { rewriteAll } from "../work/pool.ts";

const EXAMPLES = ["fnwrap status", "fnwrap status src/cart.ts", "fnwrap status --json"];

export function addStatusCommand(
  program: Command,
  streams: Streams,
  setExitCode: (code: number) => void,
): void {
  const command = program
    .command("status")
    .description("list what is wrapped, where and by what")
    .usage("[paths...] [options]")
    .argument("[paths...]", OPTIONAL_PATHS_HELP)
    .addOption(ignoreFlag())
    .addOption(jsonFlag())
    .addHelpText("after", examplesHelp(EXAMPLES))
    .action(async (paths: string[], flags: { ignore?: string[]; json?: boolean }) => {
      const found = await findTargets(paths, flags, streams);
      const { status, otherImporters } = await statusOf(found, currentFolder());
      const colours = coloursFor({ ...streams, stderr: streams.stdout });
      const text = flags.json ? `${JSON.stringify(status)}\n` : describeStatus(status, colours);
      write(streams.stdout, text);
      for (const file of otherImporters) {
        write(
          streams.stderr,
          `Note: ${printable(file)} imports the runtime. Name it to list it.\n`,
        );
      }
      const errors = status.files.flatMap(({ error }) => error ?? []);
      for (const error of errors) write(streams.stderr, `error: ${printable(error)}\n`);
      setExitCode(errors.length > 0 ? EXIT.failed : EXIT.done);
    });
  addStagedFlag(command);
}

async function statusOf(
  { targets, leftovers }: Found,
  cwd: string,
): Promise<{ status: Status; otherImporters: string[] }> {
  const task: Task = { transform: "unwrap", options: {}, cwd, list: true, dry: true };
  const results = await rewriteAll(task, targets);
  const { runtimes: unused, otherImporters } = await removeLeftovers(task, results, leftovers);
  const imported = results.flatMap((file) => file.importedBefore);
  const made = [...new Set([...leftovers, ...leftoversBeside(results), ...imported])].sort();
  const files = results
    .map(({ path, listing, error }) => {
      const { wrappers = [], altered = [], unusedImport = false } = listing ?? {};
      const functions = wrappers.map(({ name }) => name);
      return { path: shownPath(path, cwd), functions, wrappers, altered, unusedImport, error };
    })
    .filter((it) => it.wrappers.length + it.altered.length > 0 || it.unusedImport || it.error)
    .sort(byPath);
  const status = {
    files,
    runtimes: made.filter(isGeneratedRuntime).map((file) => ({
      path: shownPath(file, cwd),
      imported: !unused.some(({ path }) => path === file),
    })),
    temporaryFiles: made.filter(isTemporaryFile).map((file) => shownPath(file, cwd)),
  };
  return { status, otherImporters: otherImporters.map((file) => shownPath(file, cwd)) };
}
