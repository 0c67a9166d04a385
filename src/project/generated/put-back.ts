import fs from "node:fs";
import { decode } from "../files/encoding.ts";
import { isSourceFile } from "../files/kinds.ts";
import { mentionsFnwrap } from "../files/read.ts";
import { allFilesIn } from "../files/walk.ts";
import type { FileResult } from "../result.ts";
import { packageOf, projectRootOf } from "../settings/package.ts";
import type { Task } from "../task.ts";
import { runtimeKeptIn, runtimesImportedBy } from "./runtime-file.ts";

const RUN_ID = /\brun["']?\s*:\s*["'`][\da-f]{8}["'`]/;

/** The older runtime that a run replaced, once no run's wrappers are left in the files that import it. */
export function runtimeToPutBack(
  runtime: string,
  task: Task,
  files: readonly FileResult[],
): Buffer | undefined {
  const kept = task.list ? undefined : runtimeKeptIn(runtime);
  if (!kept) return undefined;
  const only = task.options.only as readonly string[] | undefined;
  const wouldClear = task.dry && (only?.includes("trace") ?? true);
  const cleared = new Set(files.flatMap((file) => (wouldClear && file.changed ? file.path : [])));
  for (const file of allFilesIn(projectRootOf(runtime, task.cwd))) {
    if (isSourceFile(file) && !cleared.has(file) && isTracedByRun(file, runtime)) return undefined;
  }
  return kept;
}

function isTracedByRun(file: string, runtime: string): boolean {
  try {
    const bytes = fs.readFileSync(file);
    const text = mentionsFnwrap(bytes) ? decode(bytes).text : "";
    const imported = RUN_ID.test(text) ? runtimesImportedBy(file, text) : [];
    return imported.includes(runtime) || imported.includes(packageOf(runtime).root);
  } catch {
    // No run could have wrapped a file that cannot be read.
    return false;
  }
}
