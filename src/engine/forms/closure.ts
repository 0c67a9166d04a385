// return fnwrap.trace("load", { id }, (): User => { … });
import {
  boundNames,
  contains,
  declaredNames,
  type FunctionNode,
  type Node,
  type Span,
  withoutParentheses,
} from "../syntax/ast.ts";
import { type Enclosure, enclose } from "../splice/edits.ts";
import type { FoundLayer } from "../layer.ts";
import { uses } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import {
  fits,
  type SearchedBlock,
  newLine,
  type Layout,
  removeAround,
  semicolon,
  statementStart,
} from "./layout.ts";
import { type BoundCall, leadingArguments, onOneLine, onOwnLines } from "./runtime-call.ts";
import { asRuntimeCall, CHANGED, nowUses, ReadCall } from "./read-call.ts";

export interface Closure {
  async: boolean;
  /** Not an arrow, so that it takes `this` from the runtime and does not capture it. */
  isFunction: boolean;
  /** Not where the function gives nothing. */
  returns: boolean;
  /** The closure's return type, with its colon. */
  annotation: string;
  /** Parameters that the closure takes as its own. */
  handed: readonly string[];
}

export interface ClosureText {
  /** Up to the `=>`, and from the end of the closure. */
  head: string;
  tail: string;
  /** How many levels in the closure starts. */
  levels: number;
}

/**
 * The call around a closure, on a line that has `prefix` before it and `opening` after its `=>`.
 * With no `opening` it is never broken, and with a line break for one it always is.
 */
export function printClosure(
  call: BoundCall,
  closure: Closure,
  layout: Layout,
  prefix: string,
  opening: string | undefined,
): ClosureText {
  const { style } = layout;
  const { kind, binds, post } = call.layer;
  const taken = binds ? [...closure.handed, binds] : closure.handed;
  const parameter = taken.length > 0 ? onOneLine(taken, style) : "";
  const signature = `(${parameter})${closure.annotation}`;
  const arrow = `${closure.async ? "async " : ""}${closure.isFunction ? `function ${signature}` : `${signature} =>`}`;
  const callee = `${layout.runtime}.${kind}`;
  const open = `${prefix}${closure.async ? `await ${callee}Async` : callee}(`;
  const args = leadingArguments(call, layout);
  const head = `${open}${args.map((argument) => onOneLine(argument, style)).join(", ")}, ${arrow}`;
  if (layout.inline || opening === undefined || (!post && fits(layout, 1, head + opening))) {
    return { head, tail: post ? `, ${post.code})` : ")", levels: 1 };
  }
  const last = post ? `,${onOwnLines([post.code], layout, 2).slice(0, -1)}` : "";
  return {
    head: `${open}${onOwnLines(args, layout, 2)}${newLine(layout, 2)}${arrow}`,
    tail: `${last}${style.callComma}${newLine(layout, 1)})`,
    levels: 2,
  };
}

export function addClosure(
  call: BoundCall,
  closure: Closure,
  layout: Layout,
  isEmpty: boolean,
): Enclosure {
  const prefix = closure.returns ? "return " : "";
  const opening = isEmpty ? ` {})${semicolon(layout)}` : " {";
  const { head, tail, levels } = printClosure(call, closure, layout, prefix, opening);
  const before = `${statementStart(layout)}${head} {`;
  if (layout.inline) return enclose(layout.range, before, `}${tail}; `);
  const after = `${isEmpty ? "" : newLine(layout, levels)}}${tail}${semicolon(layout)}`;
  return enclose(layout.range, before, after, levels * layout.style.unit.length);
}

export interface FoundClosure {
  read: ReadCall;
  /** The call, with its `await`. */
  whole: Node;
  closure: FunctionNode;
  inner: Node;
  edited: FoundLayer["edited"];
}

export function readClosure(
  source: Source,
  expression: Node,
  runtime: string | undefined,
): FoundClosure | undefined {
  const outer = withoutParentheses(expression);
  const node = outer.type === "AwaitExpression" ? withoutParentheses(outer.argument) : outer;
  const call = asRuntimeCall(node, runtime);
  if (call?.suffix !== "" && call?.suffix !== "Async") return undefined;
  const { 1: args, 2: closure } = call.node.arguments;
  if (!isClosure(closure)) return undefined;
  const read = new ReadCall(source, call, 3);
  const edited: FoundLayer["edited"] = (isUsers) => {
    if (!read.intact || closure.params.some(isNotHanding)) return CHANGED;
    if (closure.params.length === 0) return undefined;
    const bound = closure.params.flatMap((parameter) => boundNames(parameter));
    const foreign = bound.filter((name) => !uses(source, name, args) && !read.shadows);
    const used = foreign.find((name) => uses(source, name, closure.body, isUsers));
    return used && nowUses(used);
  };
  return { read, whole: expression, closure, inner: closure.body, edited };
}

const isClosure = (node: Node | undefined): node is FunctionNode =>
  node?.type === "ArrowFunctionExpression" ||
  (node?.type === "FunctionExpression" && !node.id && !node.generator);

/** We only ever write `({ a, b })`. */
const isNotHanding = (parameter: Node): boolean =>
  parameter.type !== "ObjectPattern" ||
  parameter.properties.some(
    (member) => member.type !== "Property" || member.value.type !== "Identifier",
  );

export function findClosure(
  searched: SearchedBlock,
  statement: Node,
  found: FoundClosure,
): FoundLayer {
  const { source, block } = searched;
  const { read, whole, closure, inner } = found;
  const span = { start: statement.start, end: source.statementEnd(statement) };
  return {
    kind: read.kind,
    form: "closure",
    call: read,
    whole,
    closure,
    inner,
    start: span.start,
    edited: (isUsers) =>
      found.edited(isUsers) ?? disturbed(searched, statement, inner, isUsers) ?? codeAfter(),
    remove: () => removeAround(searched, span, inner, { ours: read.sealed }),
  };

  /** Without the closure, an early `return` would skip it, and dead code would come alive. */
  function codeAfter(): string | undefined {
    if (block.body.at(-1) === statement) return undefined;
    const last = block.body.findLast((node) => !/^(Function|Empty)/.test(node.type));
    return last === statement ? undefined : "code was added after the wrapper";
  }
}

/** Whether the inner block's names would collide with those of code added around it. */
export function disturbed(
  { block }: SearchedBlock,
  ours: Span,
  inner: Node,
  isUsers: (position: number) => boolean,
): string | undefined {
  const outside = block.body.filter((node) => !contains(ours, node.start) && isUsers(node.start));
  if (outside.length === 0 || inner.type !== "BlockStatement") return undefined;
  const lexical = inner.body.filter(
    (node) => isUsers(node.start) && (node.type !== "VariableDeclaration" || node.kind !== "var"),
  );
  const clash = declaredNames(lexical).find((name) => declaredNames(outside).includes(name));
  return clash && `"${clash}" is declared both inside and outside the wrapper`;
}
