import { closureAnnotation } from "../decide/typing/annotation.ts";
import { isTyped } from "../decide/typing/inference.ts";
import { givesNothing } from "../decide/typing/void.ts";
import type { Arrow } from "../syntax/ast.ts";
import { type Form, passesResult } from "../decide/choose.ts";
import { type Edit, type Enclosure, enclose } from "../splice/edits.ts";
import { type Fn, userStatements } from "../survey/fn.ts";
import { isUsedAsRef } from "../survey/refs.ts";
import { addBlock } from "./block-arrow.ts";
import { addCatch } from "./catch.ts";
import { addClosure, type Closure } from "./closure.ts";
import { breakCloser, joinCloser } from "./closer.ts";
import { addExpression, gapOf } from "./expression.ts";
import { addHandle } from "./handle.ts";
import { addInPlace, type InPlace, recordResults } from "./in-place.ts";
import { addCall, addCode } from "./lead.ts";
import { columns, newLine, type Layout } from "./layout.ts";
import { addRecur, selfCalls } from "./recursion.ts";
import type { BoundCall } from "./runtime-call.ts";
import { type CallLayer, isCodeLayer, type Layer, surroundsBody } from "../layer.ts";
import { hasStatements } from "./body-layout.ts";
import { freeName, isInScope, mentions, uses } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";

export function bindCall(
  source: Source,
  fn: Fn,
  layer: CallLayer,
  form: Form | undefined,
): BoundCall {
  const { shown, hidden = [], binds } = layer;
  const handed = layer.entryOnly ? [] : (form?.handed ?? []);
  const args = fn.parameters.filter(
    (name, index) =>
      fn.parameters.indexOf(name) === index &&
      (shown.includes(name) || hidden.includes(name) || handed.includes(name)) &&
      !(form?.handle && !hidden.includes(name) && isUsedAsRef(source, fn, name)),
  );
  const shadows = binds !== undefined && uses(source, binds, fn.node.body);
  const around = layer.entryOnly ? undefined : form;
  const released = around?.released.filter((name) => args.includes(name)) ?? [];
  const emptied = around?.shape === "closure" ? released : [];
  const weak = released.length > 0 ? { emptied } : undefined;
  const passesThis = around !== undefined && (around.handsThis || around.showsThis);
  return { layer, name: fn.name, args, shadows, passesThis, weak };
}

export interface Plan {
  edits: Edit[];
  /** The columns by which the body moves in. */
  indentation: number;
}

/** The edits that put these layers, outermost first, into a function. */
export function planLayers(
  fn: Fn,
  layers: readonly Layer[],
  form: Form | undefined,
  layout: Layout,
): Plan {
  const { source, runtime } = layout;
  const { node } = fn;
  const canAnnotate = source.isTyped(fn.node);
  const annotation = canAnnotate && form?.shape === "closure" ? closureAnnotation(source, fn) : "";
  const closure: Closure = {
    async: node.async,
    isFunction: form?.handsThis === true,
    returns: form?.shape === "closure" && mustReturn(source, fn, layers, annotation),
    annotation,
    handed: form?.handed ?? [],
  };
  const recursion = passesResult(form) && isTyped(source) && !node.returnType ? selfCalls(fn) : [];
  const casts = recursion.map((callee) => addRecur(callee, runtime, Boolean(node.typeParameters)));
  const toColumns = (shift: number): number => shift * columns(layout.style.unit[0]);

  const only = layers[0];
  const isExpression = node.body.type !== "BlockStatement";
  const isLoneClosure = layers.length === 1 && surroundsBody(only) && form?.shape === "closure";
  if (isExpression && isLoneClosure && !needsBlock(source, fn)) {
    const edits = addExpression(bindCall(source, fn, only, form), closure, layout, node as Arrow);
    if (/^\r?\n/.test(edits[0].before)) edits[0].after += breakCloser(fn, layout);
    edits.push(...casts);
    return { edits, indentation: toColumns(edits[0].shift) };
  }

  const block = isExpression ? addBlock(layout, node as Arrow) : undefined;
  const isEmpty = !block && !layout.inline && node.body.end - node.body.start === 2;
  const edits = block?.outside ?? (isEmpty ? [enclose(layout.range, "", newLine(layout, 0))] : []);
  const recordings: Edit[] = [];
  const variables: string[] = [];
  const here: Layout = { ...layout };
  here.isReturned = isExpression;
  layers.forEach((layer) => {
    const edit = planLayer(layer);
    edits.push(edit);
    here.room -= toColumns(edit.shift);
  });
  const indentation = layout.room === Infinity ? 0 : layout.room - here.room;
  return { edits: edits.concat(block?.inside ?? [], recordings, casts), indentation };

  function planLayer(layer: Layer): Enclosure {
    if (isCodeLayer(layer)) {
      return addCode(
        layer,
        layer.declares.filter((name) => uses(source, name, node.body)),
        here,
      );
    }
    const call = bindCall(source, fn, layer, form);
    if (layer.entryOnly) return addCall(call, "Entry", here);
    if (form!.shape === "closure")
      return addClosure(call, closure, here, isEmpty && layer === layers.at(-1));
    const suffix = node.generator ? "Generator" : node.async ? "AsyncStart" : "Start";
    if (layer === layers.at(-1) && !hasStatements(fn)) return addCall(call, suffix, here);
    // Not the name of a parameter, which the call may need, or of any variable, which linters mind.
    const error = freeName(
      "error",
      (name) => fn.vars.includes(name) || isInScope(source, name, node),
    );
    if (form!.shape === "catch") return addCatch(call, error, here);
    const variable = freeName(
      `${layer.kind}Call`,
      (name) => variables.includes(name) || mentions(source, name, node),
    );
    if (form!.handle) {
      const [declaration, exits] = addHandle(call, fn, variable, form!.handle, here);
      recordings.push(...exits);
      return declaration;
    }
    const inPlace: InPlace = {
      suffix,
      variable,
      error,
      results: form!.recorded,
      assigns: form!.assigns,
      isOutermost: variables.push(variable) === 1,
      handed: form!.handed,
    };
    recordings.push(...recordResults(source, inPlace));
    return addInPlace(call, inPlace, here);
  }
}

function mustReturn(source: Source, fn: Fn, layers: readonly Layer[], annotation: string): boolean {
  if (fn.role === "set") return fn.results.length > 0;
  // A hook may give a result in place of an error.
  const hasHooks = [...layers, ...fn.layers].some((it) => "kind" in it && it.kind === "wrap");
  const onlyThrows = !fn.node.returnType && userStatements(fn).at(-1)?.type === "ThrowStatement";
  return (hasHooks && onlyThrows) || !givesNothing(source, fn, annotation);
}

/** Removal would take a line break of the user's before the closing bracket for ours. */
const needsBlock = (source: Source, fn: Fn): boolean =>
  wouldBeContinued(source, fn.node.end) ||
  (joinCloser(source, fn) !== undefined && gapOf(source, fn.node as Arrow).kind !== "below");

/** `() => () => {}⏎[1].map(…)` is two statements, but not once the arrow ends in our parenthesis. */
const wouldBeContinued = (source: Source, end: number): boolean =>
  /[([`+\-/<]/.test(source.text[source.nextToken(end)] ?? "");
