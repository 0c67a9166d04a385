// const traceCall = fnwrap.traceStart("Cart.constructor", { owner });
// try {
//   … return traceCall.returns(value);
// } catch (error) {
//   throw traceCall.threw(error);
// } finally {
//   traceCall.end();
// }
//
// A layer that needs only errors has no `finally`.
import {
  contains,
  declaredNames,
  dottedName,
  type Node,
  type NodeOf,
  withoutParentheses,
} from "../syntax/ast.ts";
import { type Edit, type Enclosure, enclose, replace } from "../splice/edits.ts";
import type { FoundLayer, Kind } from "../layer.ts";
import { uses } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { rethrown } from "./catch.ts";
import { disturbed } from "./closure.ts";
import {
  cut,
  type SearchedBlock,
  newLine,
  type Layout,
  removeAround,
  semicolon,
  statementStart,
} from "./layout.ts";
import { needsSemicolon } from "./lead.ts";
import { asRuntimeCall, CHANGED, nowUses, ReadCall, runtimeMethod } from "./read-call.ts";
import { type BoundCall, onOneLine, printCall } from "./runtime-call.ts";

export interface InPlace {
  suffix: "Start" | "AsyncStart" | "Generator";
  /** The variable that holds the call. */
  variable: string;
  /** The parameter of the `catch`. */
  error: string;
  /** The results that the layer is shown. */
  results: readonly Node[];
  /** `return (call.result = value)`, not `return call.returns(value)`. */
  assigns: boolean;
  isOutermost: boolean;
  /** Parameters that are declared again inside the `try`, to keep their narrowing. */
  handed: readonly string[];
}

/** Parts `return` from what we put before `return(x)` or `return"x"`. */
const SPACER = "/*fnwrap*/";

export function addInPlace(call: BoundCall, form: InPlace, layout: Layout): Enclosure {
  const { variable, handed, error } = form;
  const end = semicolon(layout);
  const [line, inner] = [newLine(layout, 1), newLine(layout, 2)];
  const start = printCall(`const ${variable} = `, call, form.suffix, layout);
  const copies = `${inner}let ${onOneLine(handed, layout.style)} = ${variable}.args${needsSemicolon(layout) ? ";" : end}`;
  const before = `${statementStart(layout)}${start}${end}${line}try {${
    handed.length > 0 ? copies : ""
  }`;
  const last = call.layer.errorsOnly ? "" : ` finally {${inner}${variable}.end()${end}${line}}`;
  const after = `} catch (${error}) {${inner}throw ${variable}.threw(${error})${end}${line}}${last}`;
  if (layout.inline) return enclose(layout.range, before, `${after} `);
  return enclose(layout.range, before, line + after, layout.style.unit.length);
}

export function recordResults(
  source: Source,
  form: Pick<InPlace, "variable" | "results" | "assigns" | "isOutermost">,
): Edit[] {
  return form.results.map((result) => {
    const value = lastOfSequence(result);
    const touches = source.text.startsWith("return", value.start - 6) && form.isOutermost;
    if (form.assigns) return enclose(value, `(${form.variable}.result = `, ")");
    return enclose(value, `${touches ? SPACER : ""}${form.variable}.returns(`, ")");
  });
}

const lastOfSequence = (node: Node): Node =>
  node.type === "SequenceExpression" ? node.expressions.at(-1)! : node;

interface Recording {
  variable: string;
  node: Node;
  value: Node;
}

/** `call.returns(value)` or `(call.result = value)` */
function asRecording(node: Node): Recording | undefined {
  const inside = withoutParentheses(node);
  const [target, value] =
    inside.type === "AssignmentExpression" && inside.operator === "="
      ? [inside.left, inside.right]
      : inside.type === "CallExpression" && inside.arguments.length === 1
        ? [inside.callee, inside.arguments[0]]
        : [];
  const variable = target && /^([^.]+)\.(?:returns|result)$/.exec(dottedName(target) ?? "")?.[1];
  return variable ? { variable, node, value: value! } : undefined;
}

export function recordingBy(variable: string, result: Node): Recording | undefined {
  const inside = withoutParentheses(result);
  let recording = asRecording(
    inside.type === "SequenceExpression" ? lastOfSequence(inside) : result,
  );
  while (recording && recording.variable !== variable) recording = asRecording(recording.value);
  return recording;
}

/** What a `return` gives, less the recording by these layers. */
export const recordedValue = (layers: readonly FoundLayer[], result: Node): Node =>
  layers.reduce(
    (value, { variable }) => (variable && recordingBy(variable, value)?.value) || value,
    result,
  );

export function removeRecording(source: Source, { node, value }: Recording): Edit[] {
  const head = cut(source, { start: node.start, end: value.start });
  const tail = cut(source, { start: value.end, end: node.end });
  // A comment must not end the line after `return`.
  if (head.text.includes("\n")) [head.text, tail.text] = [`(${head.text}`, `${tail.text})`];
  const spacer = source.commentBefore(node.start);
  const isOurs = spacer && source.slice(spacer) === SPACER;
  const isNextTo = isOurs && /^[\s(]*$/.test(source.text.slice(spacer.end, node.start));
  // The next layer's recording still needs it.
  if (!isNextTo || asRecording(value)) return [head, tail];
  return [replace(spacer.start, source.skipSpaces(spacer.end)), head, tail];
}

function isIntact(attempt: NodeOf<"TryStatement">, variable: string, kind: Kind): boolean {
  const thrown = rethrown(attempt);
  if (!thrown || runtimeMethod(thrown, variable) !== "threw" || thrown.arguments.length > 1)
    return false;
  if (!attempt.finalizer) return kind === "context";
  const [end, ...more] = attempt.finalizer.body;
  return (
    more.length === 0 &&
    end?.type === "ExpressionStatement" &&
    runtimeMethod(end.expression, variable) === "end"
  );
}

/** `results` gives what the function returns, once it has been walked. */
export function findInPlace(
  searched: SearchedBlock,
  index: number,
  results: () => readonly Node[],
): FoundLayer | undefined {
  const { source, runtime, block } = searched;
  const [first, attempt] = [block.body[index], block.body[index + 1]];
  if (first.type !== "VariableDeclaration" || attempt?.type !== "TryStatement") return undefined;
  const [{ id, init }] = first.declarations;
  const call = init ? asRuntimeCall(init, runtime) : undefined;
  if (!call || !/Start|Generator/.test(call.suffix)) return undefined;
  if (id.type !== "Identifier" || first.declarations.length > 1) return undefined;

  const variable = id.name;
  const inner = attempt.block;
  const read = new ReadCall(source, call, 2);
  const span = { start: first.start, end: attempt.end };
  const [top] = inner.body;
  const copied = top?.type === "VariableDeclaration" && top.declarations[0].init;
  const keptFrom =
    copied && dottedName(copied) === `${variable}.args`
      ? source.statementEnd(top)
      : inner.start + 1;
  const recordings = (): Recording[] =>
    results().flatMap((result) => recordingBy(variable, result) ?? []);
  const edited: FoundLayer["edited"] = (isUsers) => {
    if (!read.intact || !isIntact(attempt, variable, read.kind)) return CHANGED;
    const heads = recordings().map(({ node, value }) => ({ start: node.start, end: value.start }));
    const isForeign = (at: number): boolean =>
      (at < span.start || at >= span.end || (at >= keptFrom && at < inner.end)) &&
      !heads.some((head) => contains(head, at));
    if (uses(source, variable, block, isForeign)) return nowUses(variable);
    // After an editor's rename, the body's copy has one name and the parameter another.
    const copies = keptFrom > inner.start + 1 ? declaredNames([top]) : [];
    const parted = copies
      .filter((name) => !read.args.some(([key, given]) => key === name && given === name))
      .find((name) => inner.body.slice(1).some((it) => uses(source, name, it, isUsers)));
    return parted ? nowUses(parted) : disturbed(searched, span, inner, isUsers);
  };
  return {
    kind: read.kind,
    form: "in-place",
    call: read,
    start: span.start,
    inner,
    variable,
    keptFrom,
    edited,
    remove: () => [
      ...removeAround(searched, span, inner, { keptFrom, ours: read.sealed }),
      ...recordings().flatMap((recording) => removeRecording(source, recording)),
    ],
  };
}
