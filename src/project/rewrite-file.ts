import { FileError, listWrappers, type Rewrite } from "../engine/index.ts";
import { isRelative } from "../library/specifiers.ts";
import type { Rewriter } from "../transforms/transform.ts";
import { decode, withoutStandIns } from "./files/encoding.ts";
import { isGeneratedOrMinified } from "./files/kinds.ts";
import { shownPath, statOf } from "./files/paths.ts";
import { checkWrappedSize, readSource } from "./files/read.ts";
import { describeError } from "./files/system-errors.ts";
import { writeAtomically } from "./files/write.ts";
import { patchFor } from "../cli/output/patch.ts";
import { format } from "./format.ts";
import { ensureRuntime, runtimeBehind, runtimesImportedBy } from "./generated/runtime-file.ts";
import { contextFor } from "./context.ts";
import {
  emptyResult,
  type FileResult,
  type Job,
  removesWrappers,
  stuckWrappers,
  type Target,
  transformOf,
} from "../cli/work/job.ts";

/** Takes one file at a time from reading to writing, in the main process or in a worker. */
export class Processor {
  readonly #job: Job;
  readonly #rewriter: Rewriter;
  readonly #unwraps: boolean;
  readonly #readyRuntimes = new Set<string>();

  constructor(job: Job) {
    this.#job = job;
    this.#rewriter = transformOf(job).prepare(job.options);
    this.#unwraps = removesWrappers(job.transform);
  }

  /** Never throws: a failure is part of the result. */
  async process(target: Target): Promise<FileResult> {
    const result = emptyResult(target.path);
    try {
      await this.#fill(result, target);
    } catch (error) {
      const shown = shownPath(target.path, this.#job.cwd);
      result.error =
        error instanceof FileError
          ? withoutStandIns(error.message)
          : `${shown}: ${describeError(error)}`;
    }
    return result;
  }

  async #fill(result: FileResult, target: Target): Promise<void> {
    const job = this.#job;
    const bytes = readSource(target.path);
    if (target.modifiedAt !== undefined && target.modifiedAt !== statOf(target.path)?.mtimeMs) {
      throw new Error("changed on disk during the type check, so it was not overwritten");
    }
    const { text, encode } = decode(bytes, JSON.stringify(job.options));
    if (this.#unwraps) result.importedBefore = runtimesImportedBy(target.path, text);
    else if (!target.named && isGeneratedOrMinified(target.path, text)) {
      result.leftOut = "generated";
      return;
    }

    let runtime: string | undefined;
    const context = contextFor(target, job, (generated) => (runtime = generated));
    if (job.list) {
      result.listing = structuredClone(listWrappers(text, context));
      result.importedAfter = result.importedBefore;
      return;
    }
    if (typeof target.base === "string" || target.frames) {
      const { functionsAmong } = await import("./select/among.ts");
      context.among = functionsAmong(text, context, target, job);
    }
    const rewrite = this.#rewriter(text, context);
    // A run whose selectors match nothing ends as a usage error, and must have written nothing.
    const selective = (job.options.enable ?? context.lines ?? context.among) !== undefined;
    let code = selective && rewrite.matched === 0 ? text : rewrite.code;
    if (job.format && code !== text) code = await format(code, target.path, job.cwd);

    if (!this.#unwraps && rewrite.runtime && isRelative(rewrite.runtime) && isInUse(rewrite)) {
      await this.#prepareRuntime(runtime ?? runtimeBehind(rewrite.runtime, target.path), result);
    }
    if (code !== text) {
      const changed = encode(code);
      checkWrappedSize(changed);
      if (job.patch) result.patch = await patchFor(target.path, bytes, changed, job);
      if (!job.dry) writeAtomically(target.path, changed, bytes);
      result.changed = true;
    }
    if (job.draft) {
      result.draft = { bytes: encode(code).toString("latin1"), ranges: rewrite.ranges ?? [] };
    }

    const { functions, skipped, matched, returningPromises } = rewrite;
    // Names are slices that would keep each file's whole text in memory.
    Object.assign(result, structuredClone({ functions, skipped, matched, returningPromises }));
    if (!this.#unwraps) return;
    result.importedAfter = runtimesImportedBy(target.path, code);
    if (skipped.length > 0) result.error = stuckWrappers(context.path, skipped);
  }

  async #prepareRuntime(runtime: string, result: FileResult): Promise<void> {
    if (this.#readyRuntimes.has(runtime)) return;
    result.runtimeChange = await ensureRuntime(runtime, this.#job);
    this.#readyRuntimes.add(runtime);
  }
}

/** Some selected function has the layer, from now or from before. */
function isInUse({ functions, matched, skipped }: Rewrite): boolean {
  return functions.length > 0 || matched > skipped.length;
}
