import { rangeIn, type Request, Work } from "./add.ts";
import { withoutLayout } from "./decide/soundness.ts";
import type { FileContext, Rewrite } from "./file.ts";
import { allRecords, type Verdict, withoutRecords, withVerdicts } from "./forms/skip-record.ts";
import type { FoundLayer } from "./layer.ts";
import { type Change, Reconciler } from "./reconcile.ts";
import { peel } from "./splice/peel.ts";
import type { Fn } from "./survey/fn.ts";
import { survey, type Survey } from "./survey/survey.ts";
import { keepingBom, parseResult } from "./syntax/parse.ts";

/**
 * Leaves each function with the layers that the file's rules ask for, a later rule further out, and
 * no others. A file that is up to date is parsed once, however many rules there are.
 */
export function syncLayers(text: string, file: FileContext, requests: readonly Request[]): Rewrite {
  return keepingBom(text, file, (source) => {
    const rules = (file.rules ?? []).map((index) => requests[index]);
    const first = survey(source);
    const idle = allRecords(source).length > 0 ? new Reconciler(first, rules).idleRecords() : [];
    const found = withoutRecords(first, idle);
    const plan = new Reconciler(found, rules).plan();
    const { now, wrapped, unwrapped, verdicts } = carryOut(found, plan.changes, rules);
    const result = withVerdicts(now, [...plan.verdicts, ...verdicts]);
    return {
      code: result.source.text,
      ranges: file.typeErrors && wrapped.map((fn) => rangeIn(result, fn)),
      functions: wrapped.map(({ name }) => name),
      unwrapped: unwrapped.map(({ name }) => name),
      skipped: plan.skipped.sort((a, b) => a.line - b.line),
      matched: plan.matches.reduce((sum, count) => sum + count, 0),
      usedRules: file.rules?.filter((_, at) => plan.matches[at] > 0),
      returningPromises: 0,
      runtime: result.runtime?.specifier,
    };
  });
}

interface Done {
  now: Survey;
  wrapped: Fn[];
  /** Those that only lost layers. */
  unwrapped: Fn[];
  verdicts: Verdict[];
}

function carryOut(found: Survey, changes: readonly Change[], rules: readonly Request[]): Done {
  const removals = changes.flatMap(({ fn, remove }): [Fn, FoundLayer[]][] =>
    remove.length > 0 ? [[fn, remove]] : [],
  );
  // The runtime's import keeps its place if a layer that goes on calls it.
  const kept = changes.some(({ callsRuntime }) => callsRuntime) ? found.runtime?.name : undefined;
  let now = removals.length > 0 ? peeled(found, removals, kept) : found;
  const added = new Set<number>();
  const verdicts: Verdict[] = [];
  for (const rule of rules) {
    const due = changes.filter(({ add }) => add.includes(rule));
    if (due.length === 0) continue;
    const work = new Work(now, rule);
    const additions = due.flatMap(({ fn }) => work.attempt(now.functions[fn.index]) ?? []);
    for (const { fn } of additions) added.add(fn.index);
    verdicts.push(...work.verdicts.filter(({ fails }) => !fails));
    if (additions.length > 0) now = work.apply(additions);
  }

  // A function that comes out as it was, but for a formatter's work, was not stale after all.
  const codeOf = ({ source, functions }: Survey, { index }: Fn): string =>
    withoutLayout(source.slice(functions[index].node));
  const real = changes.filter(
    ({ fn, remove }) => remove.length === 0 || codeOf(found, fn) !== codeOf(now, fn),
  );
  if (real.length < changes.length) return carryOut(found, real, rules);

  // As with `unwrap`, this also takes an import whose wrappers were deleted by hand.
  if (now.runtime && now.functions.every(({ layers }) => layers.length === 0))
    now = peeled(now, []);
  const wrapped = changes.flatMap(({ fn }) => (added.has(fn.index) ? fn : []));
  const unwrapped = removals.flatMap(([fn]) => (added.has(fn.index) ? [] : fn));
  return { now, wrapped, unwrapped, verdicts };
}

function peeled(found: Survey, removals: [Fn, FoundLayer[]][], keptImport?: string): Survey {
  const code = peel(found, removals, (name) => name === keptImport);
  return code === found.source.text ? found : survey(parseResult(code, found.source));
}
