import { currentFolder } from "../../../project/files/paths.ts";
import type { Found } from "../../../project/files/find.ts";
import type { Target } from "../../../project/target.ts";
import type { Task } from "../../../project/task.ts";
import { applyTransform } from "../../work/apply.ts";

/**
 * Lines, git and a stack say which functions are meant today. Only their names say it at another
 * commit too. The trial also throws for a selection that is wrong, before anything runs.
 */
export async function byName(
  found: Found,
  options: Task["options"],
  runtime: Task["runtime"],
): Promise<Found> {
  if (!options.enable && !found.targets.some(isNarrowed)) return found;
  const trial = { transform: "add-trace", cwd: currentFolder(), runtime, dry: true, patch: false };
  const { files } = await applyTransform(
    { ...trial, options: { ...options, keepLines: true, run: "trial" } },
    found,
    {},
  );
  const names = new Map(files.map((file) => [file.path, file.functions]));
  const targets = found.targets.map((target): Target => {
    const { path, size, named, needsReach } = target;
    return isNarrowed(target)
      ? { path, size, named, needsReach, names: names.get(path) ?? [] }
      : target;
  });
  return { ...found, targets };
}

function isNarrowed({ lines, base, frames }: Target): boolean {
  return lines !== undefined || base !== undefined || frames !== undefined;
}
