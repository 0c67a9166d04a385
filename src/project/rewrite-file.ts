import { isTypeScript, listWrappers, type Rewrite, type Skip } from "../engine/index.ts";
import { isRelative } from "../library/specifiers.ts";
import { contextFor } from "./context.ts";
import { asModule } from "./files/components.ts";
import { isGeneratedOrMinified } from "./files/kinds.ts";
import { format } from "./format.ts";
import { runtimeCallsIn } from "./generated/needs.ts";
import { withoutRunCode } from "./generated/run-code.ts";
import { runtimeBehind, runtimesImportedBy } from "./generated/runtime-file.ts";
import { emptyResult, type FileResult } from "./result.ts";
import { staysPacked } from "./settings/packed.ts";
import type { Target } from "./target.ts";
import {
  isTemporary,
  onlyLosesWrappers,
  removesWrappers,
  rewriterOf,
  syncs,
  type Task,
} from "./task.ts";

/** Where texts come from and go to: the disk, or a runner that reads and writes for itself. */
export interface Store {
  open(target: Target): OpenFile;
  /** The line that reports a file's failure. A store may throw the error instead. */
  explain(error: unknown, target: Target): string;
}

export interface OpenFile {
  text: string;
  /** Takes the new text, changed or not, and notes in `result` what became of it. */
  save(change: Change, result: FileResult): Promise<void>;
}

export interface Change extends Pick<Rewrite, "code" | "ranges"> {
  /** The generated runtime that `code` needs, whether or not it is there. */
  runtime?: string;
}

/** Takes one file through its project and the engine. A failure is part of the result. */
export async function rewriteFile(target: Target, task: Task, store: Store): Promise<FileResult> {
  const result = emptyResult(target.path);
  try {
    await fill(result, target, task, store.open(target));
  } catch (error) {
    result.error = store.explain(error, target);
  }
  return result;
}

/** What was learnt before a failure stays in `result`. */
async function fill(result: FileResult, target: Target, task: Task, file: OpenFile): Promise<void> {
  const { text } = file;
  const unwraps = removesWrappers(task.transform);
  const removes = unwraps || syncs(task);
  if (removes) result.importedBefore = runtimesImportedBy(target.path, text);
  const isLeftOut =
    !onlyLosesWrappers(task, target) && !target.named && isGeneratedOrMinified(target.path, text);
  if (isLeftOut) {
    result.leftOut = "generated";
    if (!removes || !text.includes("fnwrap")) return;
  }

  let newlyImported: string | undefined;
  const context = contextFor(target, text, task, (generated) => (newlyImported = generated));
  if (!isLeftOut) context.rules = target.rules;
  if (task.list) {
    result.listing = structuredClone(listWrappers(text, context));
    result.importedAfter = result.importedBefore;
    return;
  }
  if (typeof target.base === "string" || target.frames || target.names) {
    const { functionsAmong } = await import("./select/among.ts");
    context.among = functionsAmong(text, context, target, task);
  }
  const rewrite = rewriterOf(task)(removes ? withoutRunCode(text, task) : text, context);
  let { code } = rewrite;
  if (task.format && code !== text) code = await format(code, target.path, task.cwd);

  const runtime =
    !unwraps && rewrite.runtime && isRelative(rewrite.runtime) && needsRuntime(rewrite)
      ? (newlyImported ?? runtimeBehind(rewrite.runtime, asModule(target.path, text)))
      : undefined;
  await file.save({ code, ranges: rewrite.ranges, runtime }, result);
  result.changed = code !== text;
  if (isTemporary(task)) result.runtime = runtime ?? rewrite.runtime;
  if (newlyImported && !staysPacked(target.path, newlyImported)) {
    result.unpackedRuntime = newlyImported;
  }
  if (runtime && isTypeScript(runtime)) result.renamesRuntime = !isTypeScript(rewrite.runtime!);

  const { functions, skipped, matched, returningPromises, unwrapped, usedRules } = rewrite;
  // Names are slices that would keep each file's whole text in memory.
  Object.assign(result, structuredClone({ functions, skipped, matched, returningPromises }));
  result.beyondReach = rewrite.beyondReach;
  if (!removes) return;
  Object.assign(result, structuredClone({ unwrapped, usedRules }));
  result.importedAfter = runtimesImportedBy(target.path, code);
  const stuck = skipped.filter((skip) => unwraps || skip.code === "edited");
  if (stuck.length > 0) result.error = stuckWrappers(context.path, stuck);
}

/** An import that is left over from deleted wrappers needs nothing. */
function needsRuntime({ code, functions }: Rewrite): boolean {
  return functions.length > 0 || runtimeCallsIn(code).length > 0;
}

/** What `unwrap` skipped, a line for each. */
function stuckWrappers(path: string, skipped: readonly Skip[]): string {
  return skipped
    .map(({ line, name, reason }) => `${path}:${line}: ${name} is still wrapped: ${reason}`)
    .join("\n");
}
