import { addLayers, rangeIn, type Request } from "./add.ts";
import { Reconciler } from "./reconcile.ts";
import type { FileContext, Rewrite, Skip } from "./file.ts";
import { allRecords, withoutRecords } from "./forms/skip-record.ts";
import { findRuntimeImport } from "./imports/imports.ts";
import type { FoundLayer } from "./layer.ts";
import { peel } from "./splice/peel.ts";
import type { Fn } from "./survey/fn.ts";
import { survey } from "./survey/survey.ts";
import { keepingBom, parseResult } from "./syntax/parse.ts";

/**
 * Leaves each function with the layers that the file's rules ask for, a later rule further out, and
 * no others. A file that is up to date is parsed once, however many rules there are.
 */
export function syncLayers(text: string, file: FileContext, requests: readonly Request[]): Rewrite {
  return keepingBom(text, file, (given) => {
    const rules = (file.rules ?? []).map((index) => requests[index]);
    const first = survey(given);
    const idle = allRecords(given).length > 0 ? new Reconciler(first, rules).idleRecords() : [];
    const found = withoutRecords(first, idle);
    const { source } = found;
    const { changes, skipped, matches } = new Reconciler(found, rules).plan();
    const removals = changes.flatMap(({ fn, remove }): [Fn, FoundLayer[]][] =>
      remove.length > 0 ? [[fn, remove]] : [],
    );
    // As with `unwrap`, an import goes whose wrappers were deleted by hand.
    const isBare = found.runtime && found.functions.every(({ layers }) => layers.length === 0);
    const peeled = (keepsRuntime: boolean): string =>
      removals.length > 0 || isBare
        ? peel(found, removals, (name) => keepsRuntime && name === found.runtime?.name)
        : source.text;

    const adds = changes.some(({ add }) => add.length > 0);
    let code = peeled(adds);
    let runtime: string | undefined;
    const wrapped = new Set<number>();
    for (const rule of rules) {
      const among = new Set(changes.flatMap(({ fn, add }) => (add.includes(rule) ? fn.index : [])));
      if (among.size === 0) continue;
      const step = addLayers(code, { ...file, among }, rule);
      ({ code, runtime } = step);
      for (const index of step.indexes!) wrapped.add(index);
      skipped.push(...step.skipped.filter((skip) => !skipped.some((it) => isAlike(it, skip))));
    }
    if (adds && wrapped.size === 0 && code === peeled(true)) code = peeled(false);
    // Only records went in, so the import that was kept for new wrappers may have no use.
    else if (adds && wrapped.size === 0 && found.runtime) {
      code = peel(survey(parseResult(code, source)), [], () => false);
    }
    const isSame = code === source.text;
    if (wrapped.size === 0) {
      runtime = (isSame ? found.runtime : findRuntimeImport(parseResult(code, source)))?.specifier;
    }

    const added = isSame ? [] : found.functions.filter(({ index }) => wrapped.has(index));
    const result = file.typeErrors && !isSame ? survey(parseResult(code, source)) : found;
    return {
      code,
      ranges: file.typeErrors && added.map((fn) => rangeIn(result, fn)),
      functions: added.map(({ name }) => name),
      unwrapped: removals.flatMap(([fn]) => (wrapped.has(fn.index) ? [] : fn.name)),
      skipped: skipped.sort((a, b) => a.line - b.line),
      matched: matches.reduce((sum, count) => sum + count, 0),
      usedRules: file.rules?.filter((_, at) => matches[at] > 0),
      returningPromises: 0,
      runtime,
    };
  });
}

const isAlike = (a: Skip, b: Skip): boolean => a.name === b.name && a.code === b.code;
