import type { Block, Node, Span } from "../syntax/ast.ts";
import { type Edit, enclose, replace, type Replacement } from "../splice/edits.ts";
import type { Source } from "../syntax/source.ts";
import type { Style } from "../syntax/style.ts";

/** How inserted text is laid out in one function. */
export interface Layout {
  source: Source;
  style: Style;
  /** The name under which the file has the runtime. */
  runtime: string;
  /** The text that the layer goes before or around. */
  range: Span;
  /** Everything goes into existing lines. */
  inline: boolean;
  /** The indentation of the function's closing brace, and the line break there. */
  indent: string;
  eol: string;
  /** What starts an inline statement: a space, or ` ;` after a statement that lacks its own. */
  separator: string;
  /** The columns that a line has for itself at `indent`. */
  room: number;
  /** The range is an expression, which gets a `return` before it. */
  isReturned?: boolean;
}

/** What stands between two pieces of inserted text: a new line, so many levels in, or a space. */
export const newLine = (layout: Layout, levels: number): string =>
  layout.inline ? " " : layout.eol + layout.style.unit.repeat(levels) + layout.indent;

export const statementStart = (layout: Layout): string =>
  layout.inline ? layout.separator : newLine(layout, 1);

export const semicolon = (layout: Layout): string => (layout.inline ? ";" : layout.style.semicolon);

/** As Prettier counts by default. */
export const columns = (indent: string): number => indent.length * (indent[0] === "\t" ? 2 : 1);

/** `used` are the columns that the line has before this text. */
export const fits = (layout: Layout, levels: number, line: string, used = 0): boolean =>
  layout.inline ||
  (!line.includes("\n") && levels * columns(layout.style.unit) + used + line.length <= layout.room);

/** Users' code, whose lines are indented from the margin, moved to so many levels in. */
export const indented = (layout: Layout, levels: number, code: string): string =>
  code.replace(/\n(?=(\n)?)/g, (_, blank?: string) =>
    blank ? layout.eol : newLine(layout, levels),
  );

/** A block in which layers are looked for. */
export interface SearchedBlock {
  source: Source;
  runtime: string | undefined;
  block: Block;
  /**
   * The end of `{`, or of `{ fnwrap.traceEntry(…);` where inline layers follow it. If a layer is all
   * that stands between here and `}`, the body was `{}`. Absent after a directive or `super()`.
   */
  bareUntil: number | undefined;
}

/** Removes a range of ours, but not a comment that someone put there. */
export function cut(source: Source, range: Span, ours: readonly Span[] = []): Replacement {
  const comments = source.commentsIn(range.start, range.end);
  if (comments.length === 0) return replace(range.start, range.end);
  const kept = comments
    .filter(
      (comment) => !ours.some((span) => span.start <= comment.start && comment.end <= span.end),
    )
    .map((comment) => {
      const end = comment.type === "Line" ? source.eolAfter(comment.end) : undefined;
      return ` ${source.slice(comment)}${end ? end + source.indentAt(comment.start) : ""}`;
    });
  return replace(range.start, range.end, kept.join(""));
}

/** An inline statement came with ` ` before it, or with ` ;` after a statement that had none. */
function separatorStart({ text }: Source, position: number): number {
  if (text.startsWith(" ;", position - 2)) return position - 2;
  return text[position - 1] === " " ? position - 1 : position;
}

/** Whether only white space stands between, and no empty line, which would be the user's. */
const adjoins = (source: Source, from: number, to: number): boolean =>
  source.isBlank(from, to) && source.lineOf(to) - source.lineOf(from) < 2;

/**
 * Removes statements that surround nothing, each case with the white space that it came with:
 *
 *     { LEAD work(); }         →  { work(); }
 *     {⏎  LEAD⏎}               →  {}
 *     {⏎  LEAD⏎  work();⏎}     →  {⏎  work();⏎}
 *     {⏎  LEAD work();⏎}       →  {⏎  work();⏎}
 */
export function removeStatements(
  searched: SearchedBlock,
  span: Span,
  ours: readonly Span[],
): Edit[] {
  const { source, block, bareUntil } = searched;
  const lineBreak = source.breakBefore(span.start);
  let { start, end } = span;
  const isLast = adjoins(source, end, block.end - 1);
  if (lineBreak === undefined) {
    start = separatorStart(source, start);
  } else if (bareUntil && source.isBlank(bareUntil, start) && isLast) {
    [start, end] = [bareUntil, block.end - 1];
  } else if (source.endsLine(end)) {
    start = lineBreak;
  } else {
    end = source.skipSpaces(end);
  }
  return [cut(source, { start, end }, ours)];
}

/**
 * Removes the statements in `span` but for the inside of the block `inner`:
 *
 *     { HEAD { work(); } TAIL }                  →  { work(); }
 *     {⏎  HEAD {⏎    work();⏎  } TAIL⏎}          →  {⏎  work();⏎}
 *     {⏎  HEAD { // why⏎    work();⏎  } TAIL⏎}   →  {⏎  // why⏎  work();⏎}
 */
export function removeAround(
  searched: SearchedBlock,
  span: Span,
  inner: Node,
  { keptFrom = inner.start + 1, ours = [] }: { keptFrom?: number; ours?: readonly Span[] },
): Edit[] {
  const { source, block } = searched;
  const brace = inner.end - 1;
  const head = { start: span.start, end: keptFrom };
  const tail = { start: brace, end: span.end };
  const lineBreak = source.breakBefore(span.start);
  if (lineBreak === undefined) {
    head.start = separatorStart(source, span.start);
    if (source.text[tail.end] === " ") tail.end++;
    return [cut(source, head, ours), cut(source, tail, ours)];
  }
  if (adjoins(source, keptFrom, brace)) {
    return removeStatements(searched, span, ours);
  }
  // Whatever follows HEAD keeps that line: the line above may end in a `//` comment.
  if (source.endsLine(keptFrom)) head.start = lineBreak;
  else head.end = source.skipSpaces(keptFrom);
  const lastBreak = source.breakBefore(brace);
  tail.start = lastBreak ?? brace;
  // } TAIL more();  →  ⏎more();
  let rest = "";
  if (lastBreak !== undefined && !source.endsLine(span.end)) {
    tail.end = source.skipSpaces(span.end);
    rest = source.eolAfter(lastBreak) + source.indentAt(span.start);
  }
  const shift = source.indentAt(block.end - 1).length - source.indentAt(brace).length;
  const kept = enclose({ start: head.end, end: tail.start }, "", "", Math.min(shift, 0));
  const closing = cut(source, tail, ours);
  return [cut(source, head, ours), kept, replace(tail.start, tail.end, closing.text + rest)];
}
