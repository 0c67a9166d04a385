// A stale layer comes off and goes on again. So do the layers stacked with it, which keeps their
// order and lets them follow the function too.
import type { Addition, Work } from "./add.ts";
import { isOutgrown, withoutLayout } from "./decide/soundness.ts";
import type { Skip } from "./file.ts";
import { byCommand, recoverLayers } from "./forms/recover.ts";
import type { Verdict } from "./forms/skip-record.ts";
import { removeImports } from "./imports/imports.ts";
import type { FoundLayer } from "./layer.ts";
import { applyEdits } from "./splice/edits.ts";
import { peel, whyEdited } from "./splice/peel.ts";
import type { Fn } from "./survey/fn.ts";
import { survey, type Survey } from "./survey/survey.ts";
import { parseResult } from "./syntax/parse.ts";

export interface Renewal {
  fn: Fn;
  /** The layers that come off, outermost first. */
  off: readonly FoundLayer[];
  /** Those of them that the request's layers take the place of. With none, these go outermost. */
  own: readonly FoundLayer[];
  /** The request has other options than the layer that is there. */
  isReplacement?: boolean;
}

/** Someone's work in a layer further in is no obstacle, as long as that layer can stay as it is. */
export function renewalOf(fn: Fn, own: readonly FoundLayer[]): Renewal {
  const deepest = fn.layers.findLastIndex((it) => own.includes(it) || isOutgrown(fn, it));
  const edited = fn.layers.findIndex((it, index) => index > deepest && whyEdited(fn, [it]));
  return { fn, own, off: edited < 0 ? fn.layers : fn.layers.slice(0, edited) };
}

export interface Renewed {
  survey: Survey;
  /** The functions that changed, as they were. */
  functions: Fn[];
  skipped: Skip[];
  verdicts: Verdict[];
}

/** What goes on, innermost first: layers of other commands, or the request's. */
function stepsOf({ off, own }: Renewal): (FoundLayer[] | "request")[] {
  const at = Math.max(
    off.findIndex((layer) => own.includes(layer)),
    0,
  );
  const inside = off.slice(at).filter((layer) => !own.includes(layer));
  return [...byCommand(off.slice(0, at)), "request" as const, ...byCommand(inside)].reverse();
}

export function renew(
  first: Survey,
  renewals: readonly Renewal[],
  workOn: (survey: Survey) => Work,
): Renewed {
  if (renewals.length === 0) return { survey: first, functions: [], skipped: [], verdicts: [] };
  const { source } = first;
  const bare = peel(
    first,
    renewals.map(({ fn, off }) => [fn, off]),
    () => true,
  );
  let now = survey(parseResult(bare, source));
  const skipped: Skip[] = [];
  const verdicts: Verdict[] = [];
  const steps = renewals.map(stepsOf);
  for (let round = 0; steps.some(({ length }) => round < length); round++) {
    const work = workOn(now);
    const additions = renewals.flatMap(({ fn: old }, index): Addition | [] => {
      const [fn, step] = [now.functions[old.index], steps[index].at(round)];
      if (!step) return [];
      if (step === "request") return work.attempt(fn) ?? [];
      // Statements that share the line of the `{` were laid out for that, and stay there.
      const { body } = old.node;
      const isInline =
        body.type === "BlockStatement" &&
        source.lineOf(step[0].start) === source.lineOf(body.start);
      const hasLines = step.some(
        (it) =>
          it.written?.("now").code.includes("\n") ||
          it.call?.fields("now").post?.code.includes("\n"),
      );
      const keepLines = hasLines ? false : isInline || undefined;
      return (
        work.attempt(fn, { layersFor: (it) => recoverLayers(source, step, it), keepLines }) ?? []
      );
    });
    skipped.push(...work.skipped);
    verdicts.push(...work.verdicts);
    if (additions.length > 0) now = work.apply(additions);
  }

  // A function that comes out as it was, but for a formatter's work, was not stale after all.
  const codeOf = ({ source, functions }: Survey, { index }: Fn): string =>
    withoutLayout(source.slice(functions[index].node));
  const changed = renewals.filter(
    ({ fn, isReplacement }) => isReplacement || codeOf(first, fn) !== codeOf(now, fn),
  );
  if (changed.length < renewals.length) return renew(first, changed, workOn);
  return {
    survey: withoutUnusedImports(now),
    functions: changed.map(({ fn }) => fn),
    skipped,
    verdicts,
  };
}

function withoutUnusedImports(found: Survey): Survey {
  const { source } = found;
  const removal = { stays: () => true, keeps: () => false, noLayersLeft: false, orphans: true };
  const edits = removeImports(source, removal);
  if (edits.length === 0) return found;
  return survey(parseResult(applyEdits(source.text, edits, source.indentation), source));
}
