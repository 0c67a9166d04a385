import { type Arrow, type Block, isDirective, type Node, valueOf } from "../syntax/ast.ts";
import type { Fn } from "../survey/fn.ts";
import { gapOf } from "./expression.ts";
import type { Layout } from "./layout.ts";
import type { Source } from "../syntax/source.ts";

export type BodyLayout = Pick<Layout, "range" | "inline" | "indent" | "eol" | "separator">;

const isSuperCall = (statement: Node): boolean => {
  if (statement.type !== "ExpressionStatement") return false;
  const value = valueOf(statement.expression);
  const first = value.type === "SequenceExpression" ? value.expressions[0] : value;
  return first.type === "CallExpression" && first.callee.type === "Super";
};

/** How many of the body's statements stay before every layer: directives, and all up to `super()`. */
export function prologueLength(fn: Fn, block: Block): number {
  const superCall = fn.role === "constructor" ? block.body.findIndex(isSuperCall) : -1;
  let directives = 0;
  while (directives < block.body.length && isDirective(block.body[directives])) directives++;
  return Math.max(superCall + 1, directives);
}

export function hasStatements(fn: Fn): boolean {
  const { body } = fn.node;
  return body.type !== "BlockStatement" || body.body.length > prologueLength(fn, body as Block);
}

const SUPPRESSION =
  /@ts-(?:expect-error|ignore)|-next-line|^\s*(?:biome|prettier)-ignore|ignore next/;

/**
 * A comment that silences the next line must go on silencing all that is on it, so the layer goes
 * into that line:
 *
 *     // @ts-expect-error              // @ts-expect-error
 *     const f = (a) => bad(a);    →    const f = (a) => fnwrap.trace("f", { a }, () => bad(a));
 */
function isSuppressed(source: Source, fn: Fn, until: number): boolean {
  const lineAbove = source.lineStart(Math.max(source.lineStart(fn.node.start) - 1, 0));
  const line = source.lineOf(until);
  return source.commentsIn(lineAbove, until).some((comment) => {
    if (!SUPPRESSION.test(comment.value)) return false;
    // What is silenced may be an expression body, or the return type that the closure repeats.
    const onBraceLine = source.lineOf(comment.end) === line;
    const { body, returnType } = fn.node;
    return (
      onBraceLine ||
      body.type !== "BlockStatement" ||
      (Boolean(returnType) && /@ts-/.test(comment.value))
    );
  });
}

function blockLayout(
  source: Source,
  fn: Fn,
  block: Block,
  keepLines: boolean,
  eol: string,
): BodyLayout {
  const { text } = source;
  const prologue = prologueLength(fn, block);
  const last = prologue > 0 ? block.body[prologue - 1] : undefined;
  // { /* fnwrap:expression */ return a; }  →  { /* fnwrap:expression */ LAYER return a; }
  const { marker } = fn;
  const isFirst = marker && source.isBlank(block.start + 1, marker.start);
  const afterMarker = isFirst ? marker.end : undefined;
  let start = last ? source.statementEnd(last) : (afterMarker ?? block.start + 1);
  // In `super() ;const call = …` the semicolon came with an earlier layer, and ours goes before it.
  if (last && /^ ;\S/.test(text.slice(start - 2, start + 1))) start -= 2;
  const separator = last && text[start - 1] !== ";" ? " ;" : " ";
  const brace = block.end - 1;
  const indent = source.indentAt(brace);

  // function f() { // why   →   function f() { // why⏎  LAYER
  const lineEnd = source.lineEnd(start);
  let afterComments = start;
  for (const comment of source.commentsIn(start, Math.min(lineEnd, brace))) {
    if (source.isBlank(afterComments, comment.start)) afterComments = comment.end;
  }
  const end = source.breakBefore(brace);
  const isEmpty = block.start + 1 === brace;
  const hasOwnLines =
    end !== undefined &&
    afterComments <= lineEnd &&
    source.isBlank(afterComments, lineEnd) &&
    // `{⏎}` gets an inline layer: one on its own line would come off as `{}`.
    !source.isBlank(block.start + 1, brace);
  const isLoneLine = !text.includes("\n") && text.includes("\r");
  if (
    keepLines ||
    isLoneLine ||
    !(isEmpty || hasOwnLines) ||
    isSuppressed(source, fn, isEmpty ? brace : lineEnd)
  ) {
    if (marker?.type === "Line") start = block.start + 1;
    return { range: { start, end: brace }, inline: true, indent, eol, separator };
  }
  const range = isEmpty ? { start: brace, end: brace } : { start: lineEnd, end: end! };
  // super();⏎⏎work();  →  super();⏎⏎try {⏎work();  since a formatter drops an empty line after `{`.
  while (
    last &&
    range.start < range.end &&
    source.endsLine(source.text.indexOf("\n", range.start) + 1)
  ) {
    range.start = source.lineEnd(source.text.indexOf("\n", range.start) + 1);
  }
  return { range, inline: false, indent, eol: source.eolAfter(start) ?? eol, separator };
}

/** Looks 500 characters ahead at most, so that one long line costs no more than many short ones. */
function hasArrowAfter(source: Source, end: number): boolean {
  return source.text.slice(end, Math.min(source.lineEnd(end), end + 500)).includes("=>");
}

function expressionLayout(source: Source, fn: Fn, keepLines: boolean, eol: string): BodyLayout {
  const { body } = fn.node;
  const gap = gapOf(source, fn.node as Arrow);
  const isOdd = gap.kind === "other";
  // (a) => bad(a) // eslint-disable-line   must stay on one line with its comment.
  const trailing = source.commentsIn(body.end, source.lineEnd(body.end));
  const isPinned = trailing.some(({ value }) => /-disable-line/.test(value));
  const indent = source.indentAt(gap.start);
  // const f = (a) =>
  //   fnwrap.trace(…)
  // Removal finds the step by subtracting the two indents. That fails if the first mixes tabs and
  // spaces, or starts inside a template, where it stays put when an outer layer indents the second.
  const isSteady = source.isRegular(indent) && !source.isOnFixedLine(gap.start);
  // .map((a) => a.id).filter((id) =>⏎ would put the second arrow on a line of ours.
  const canBreak = isSteady && !hasArrowAfter(source, body.end);
  return {
    range: { start: isOdd ? body.start : gap.start, end: body.end },
    inline: keepLines || isOdd || isPinned || !canBreak || isSuppressed(source, fn, gap.start),
    indent,
    eol: source.eolAfter(gap.start) ?? eol,
    separator: " ",
  };
}

/** The part of a function that layers go around, and whether they can have lines of their own. */
export function bodyLayoutOf(source: Source, fn: Fn, keepLines: boolean, eol: string): BodyLayout {
  const { body } = fn.node;
  return body.type === "BlockStatement"
    ? blockLayout(source, fn, body as Block, keepLines, eol)
    : expressionLayout(source, fn, keepLines, eol);
}
