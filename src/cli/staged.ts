import { type Command, Option as Flag } from "commander";
import { UsageError } from "../engine/index.ts";

/** The command's action starts in a copy of the index, and needs to do nothing about it. */
export function addStagedFlag(command: Command): void {
  const flag = new Flag("--staged", "check what git's index holds, not the working tree");
  command.addOption(flag.conflicts("fromStack")).hook("preAction", async () => {
    const flags = command.opts<Record<string, unknown>>();
    if (!flags.staged) return;
    if (!flags.dry && command.options.some(({ long }) => long === "--dry")) {
      throw new UsageError("--staged only checks, and never changes the index: add --dry");
    }
    const { enterIndex, stagedPath } = await import("../project/select/staged.ts");
    enterIndex();
    const moved = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(moved);
      return typeof value === "string" ? stagedPath(value) : value;
    };
    command.processedArgs = command.processedArgs.map(moved);
    // References, `--ignore` and `--config` may hold absolute paths.
    for (const key of Object.keys(flags)) flags[key] = moved(flags[key]);
  });
}
