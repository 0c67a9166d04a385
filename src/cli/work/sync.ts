import { isComponent } from "../../engine/index.ts";
import type { Found } from "../../project/files/find.ts";
import { prettierFor } from "../../project/format.ts";
import { removeLeftovers } from "../../project/generated/clean-up.ts";
import type { Outcome } from "../../project/result.ts";
import { byPath, writtenRuntimes } from "./apply.ts";
import { type Job, patchMakerFor } from "./job.ts";
import { processAll, rewriteAll } from "./pool.ts";

/** Brings the targets in line with their rules and prints nothing. After a `UsageError` no file has changed. */
export async function applyRules(
  job: Job,
  { targets, leftovers }: Found,
  { typecheck, onFileDone }: { typecheck?: boolean; onFileDone?: () => void },
): Promise<Outcome> {
  const ruled = targets.filter(({ rules }) => rules!.length > 0);
  const others = targets.filter(({ rules }) => rules!.length === 0);
  if (job.format) for (const { path } of ruled) prettierFor(path, job.cwd);
  const checked = typecheck
    ? await (
        await import("../../project/typecheck/check.ts")
      ).withTypeErrors(job, ruled, rewriteAll)
    : ruled;
  const files = await processAll(job, [...checked, ...others], onFileDone);
  const hookModules = new Set(others.flatMap((it) => (it.isHookModule ? it.path : [])));
  for (const file of files) if (hookModules.has(file.path)) file.leftOut = "referenced";

  const outcome = await removeLeftovers(job, files, leftovers, patchMakerFor(job));
  const written = writtenRuntimes(files);
  const isWritten = (file: string): boolean => written.some(({ path }) => path === file);
  outcome.runtimes = [...written, ...outcome.runtimes.filter(({ path }) => !isWritten(path))];
  // Wrappers in the files that were not named are expected to stay.
  outcome.otherImporters = [];
  if (typecheck) {
    outcome.unchecked = files.flatMap((it) => (it.changed && isComponent(it.path) ? it.path : []));
  }
  outcome.files.sort(byPath);
  outcome.runtimes.sort(byPath);
  return outcome;
}
