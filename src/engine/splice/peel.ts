import { removeBlock, removeMarker, takeOverGap } from "../forms/block-arrow.ts";
import type { Refusal } from "../file.ts";
import { joinCloser } from "../forms/closer.ts";
import { gapOf, heldGap } from "../forms/expression.ts";
import { recordedValue } from "../forms/in-place.ts";
import { removeRecur } from "../forms/recursion.ts";
import { type ImportRemoval, removeImports } from "../imports/imports.ts";
import { type FoundLayer, holdsExpression } from "../layer.ts";
import { type Fn, startOf } from "../survey/fn.ts";
import { isInserted } from "../survey/read-layers.ts";
import { findLayers, type Layers } from "../survey/survey.ts";
import { type Arrow, type Span } from "../syntax/ast.ts";
import { parseResult } from "../syntax/parse.ts";
import { applyFollowing, type Edit, type Edited } from "./edits.ts";

export function whyEdited(fn: Fn, layers: readonly FoundLayer[]): Refusal | undefined {
  for (const layer of layers) {
    const reason = layer.edited((at) => !fn.layers.some((other) => isInserted(other, at)));
    if (reason) return { code: "edited", reason };
  }
  return undefined;
}

type Targets = readonly (readonly [Fn, readonly FoundLayer[]])[];

export const peel = (
  found: Layers,
  targets: Targets,
  keepsImport: ImportRemoval["keeps"],
): string => peelFollowing(found, targets, keepsImport, () => []).text;

/** Takes layers off, one from each function in a round, so that each comes off as it went on. */
export function peelFollowing(
  found: Layers,
  targets: Targets,
  keepsImport: ImportRemoval["keeps"],
  followedIn: (found: Layers) => readonly Span[],
): Edited {
  const { source, functions } = found;
  const edits: Edit[] = [];
  targets.forEach((target) => edits.push(...removeLayer(found, target[0], target[1][0])));
  const left = functions.reduce((sum, fn) => sum + fn.layers.length, -targets.length);
  const isRemoved = new Uint8Array(source.text.length);
  edits.forEach((edit) => "text" in edit && isRemoved.fill(1, edit.start, edit.end));
  const stays = (at: number): boolean => !isRemoved[at];
  edits.push(...removeImports(source, { stays, noLayersLeft: left === 0, keeps: keepsImport }));
  const edited = applyFollowing(source.text, edits, source.indentation, followedIn(found));

  const unfinished = targets.filter(([, layers]) => layers.length > 1);
  if (unfinished.length === 0) return edited;
  const next = findLayers(parseResult(edited.text, source));
  const rest = unfinished.map(([fn, layers]) => {
    const now = next.functions[fn.index];
    if (now?.layers.length !== fn.layers.length - 1) {
      throw source.error("left as it is: its wrappers do not come apart", startOf(fn));
    }
    return [now, layers.slice(1).map((layer) => now.layers[fn.layers.indexOf(layer) - 1])] as const;
  });
  return peelFollowing(next, rest, keepsImport, followedIn);
}

/**
 * Removes a layer, and with the last one that needs them, the block and the `recur` calls:
 *
 *     (n) => { // fnwrap:expression⏎ LAYER return fnwrap.recur(f)(n); }   →   (n) => f(n)
 */
function removeLayer(found: Layers, fn: Fn, layer: FoundLayer): Edit[] {
  const { source } = found;
  const others = fn.layers.filter((other) => other !== layer);
  const casts = others.every(({ form }) => form === "lead" || form === "catch")
    ? fn.recurCalls
    : [];
  const edits = casts.length > 0 ? casts.flatMap((call) => removeRecur(source, call)) : [];
  if (holdsExpression(layer)) {
    const closer = joinCloser(source, fn);
    if (closer && heldGap(source, layer.closure as Arrow, layer.call!).kind === "space") {
      edits.push(closer);
    }
  }
  const { marker } = fn;
  if (!marker) return layer.remove().concat(edits);

  if (holdsExpression(layer)) {
    // { // fnwrap:expression⏎ return trace(() =>⏎  a); }  →  { // fnwrap:expression +2⏎ return a; }
    const isFirst = fn.layers.find(holdsExpression) === layer;
    const movesGap = isFirst && gapOf(source, fn.node as Arrow).kind === "space";
    if (movesGap) edits.push(...takeOverGap(source, marker, layer));
  } else if (others.every(holdsExpression)) {
    return [
      ...(restoreExpression(found, fn, layer) ?? [...layer.remove(), removeMarker(source, marker)]),
      ...edits,
    ];
  }
  return [...layer.remove(), ...edits];
}

/** `{ LAYER return a; }` → `a`. Nothing if someone has put more into the block than that. */
function restoreExpression({ source }: Layers, fn: Fn, layer: FoundLayer): Edit[] | undefined {
  const { body } = fn.node;
  const block = layer.inner ?? body;
  if (body.type !== "BlockStatement" || block.type !== "BlockStatement") return undefined;
  if (layer.inner && body.body.length !== (layer.form === "in-place" ? 2 : 1)) return undefined;
  const exits = layer.exits?.() ?? [];
  const isOurs = (at: number): boolean =>
    isInserted(layer, at) || exits.some(({ start }) => start === at);
  const [only, ...more] = block.body.filter(({ start }) => !isOurs(start));
  if (more.length > 0 || only?.type !== "ReturnStatement" || !only.argument) return undefined;
  const value = recordedValue([layer], only.argument);
  const comments = [
    ...source.commentsIn(body.start, value.start),
    ...source.commentsIn(value.end, body.end),
  ];
  if (comments.some((comment) => comment !== fn.marker && !isOurs(comment.start))) return undefined;
  // `return trace(() => call.returns(a))`: the layer's recording may be inside another's closure.
  const inside = layer.variable
    ? layer.remove().filter(({ start, end }) => value.start < start && end < value.end)
    : [];
  return [...removeBlock(source, fn.node as Arrow, fn.marker!, value), ...inside];
}
