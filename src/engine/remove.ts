import { select, type Selection } from "./decide/select.ts";
import type { FileContext, Rewrite, Skip } from "./file.ts";
import { isBeginMarker } from "./forms/lead.ts";
import { asRuntimeCall, CHANGED } from "./forms/read-call.ts";
import { allRecords, recordsOf, withoutRecords } from "./forms/skip-record.ts";
import { findRuntimeImport } from "./imports/imports.ts";
import type { FoundLayer, Kind } from "./layer.ts";
import { longTypes, outlineOf } from "./splice/outline.ts";
import { peelFollowing, whyEdited } from "./splice/peel.ts";
import { type Fn, startOf } from "./survey/fn.ts";
import { survey, type Survey } from "./survey/survey.ts";
import { contains } from "./syntax/ast.ts";
import { keepingBom, parseResult } from "./syntax/parse.ts";

export interface Removal extends Selection {
  only?: readonly Kind[];
  /** Only the layers that this `fnwrap run` added. */
  run?: string;
}

export function removeLayers(text: string, file: FileContext, removal: Removal): Rewrite {
  return keepingBom(text, file, (given) => {
    const found = dropRecords(survey(given), removal);
    const { source } = found;
    const isWanted = ({ kind, call }: Pick<FoundLayer, "kind" | "call">): boolean =>
      (removal.only?.includes(kind) ?? true) && (!removal.run || removal.run === call?.run);
    // A line in a handler that has no wrapper means the function around the handler.
    const isCandidate = (fn: Fn): boolean =>
      !file.lines ||
      removal.anonymous ||
      !fn.anonymous ||
      (fn.reach === "all" && fn.layers.some(isWanted));
    const chosen = select(found, removal, isCandidate);
    const skipped = strays(found, chosen, removal)
      .filter(isWanted)
      .map(({ skip }) => skip);
    const targets: [Fn, FoundLayer[]][] = [];
    for (const fn of chosen) {
      const layers = fn.layers.filter(isWanted);
      const edited = whyEdited(fn, layers);
      if (edited) skipped.push({ name: fn.name, line: source.lineOf(startOf(fn)), ...edited });
      else if (layers.length > 0) targets.push([fn, layers]);
    }
    // An import whose wrappers were deleted by hand goes under a plain `unwrap`, but not under
    // `unwrap --enable other`.
    const edited =
      targets.length > 0 || isEverything(removal, file)
        ? peelFollowing(found, targets, () => false, longTypes)
        : { text: source.text, copied: [] };
    const code = edited.text;
    const result = code === source.text ? source : parseResult(code, source, outlineOf(edited));
    return {
      code,
      functions: targets.map(([fn]) => fn.name),
      skipped: skipped.sort((a, b) => a.line - b.line),
      matched: chosen.length,
      returningPromises: 0,
      runtime: findRuntimeImport(result)?.specifier,
    };
  });
}

/** A run records nothing, so its end removes no record. */
function dropRecords(found: Survey, removal: Removal): Survey {
  const { source } = found;
  let records = removal.run ? [] : allRecords(source);
  if (records.length > 0 && isSelective(removal, source.file)) {
    const isCandidate = (fn: Fn): boolean =>
      !source.file.lines || !fn.anonymous || recordsOf(source, fn).length > 0;
    records = select(found, removal, isCandidate).flatMap((fn) => recordsOf(source, fn));
  }
  return withoutRecords(
    found,
    records.filter(({ kind }) => removal.only?.includes(kind) ?? true),
  );
}

const isSelective = ({ enable, disable, exported }: Removal, file: FileContext): boolean =>
  Boolean(enable ?? disable ?? file.lines ?? file.among ?? exported);

const isEverything = (removal: Removal, file: FileContext): boolean =>
  !isSelective(removal, file) && !removal.only && !removal.run;

/** Pieces of wrappers that were moved or taken apart. They stay, and are named. */
export function strays(
  found: Survey,
  chosen: readonly Fn[],
  removal: Removal,
): { kind: Kind; skip: Skip }[] {
  const { source, functions, runtime } = found;
  const starts = new Set(functions.flatMap(({ layers }) => layers.map(({ start }) => start)));
  const markers = source.text.includes("fnwrap:") ? source.comments.filter(isBeginMarker) : [];
  const pieces = [
    ...found.strays.map((call) => ({
      at: call.start,
      kind: asRuntimeCall(call, runtime!.name)!.kind,
    })),
    ...markers
      .filter(({ start }) => !starts.has(start))
      .map(({ start }) => ({ at: start, kind: "wrap" as const })),
  ];
  return pieces.flatMap(({ at, kind }) => {
    const fn = functions.findLast(({ node }) => contains(node, at));
    if (isSelective(removal, source.file) && !chosen.includes(fn!)) return [];
    const line = source.lineOf(at);
    return { kind, skip: { name: fn?.name ?? "module", line, code: "edited", reason: CHANGED } };
  });
}
