// (a) => fnwrap.trace("half", { a }, () => a / 2)
//
// The white space after the function's `=>` moves behind the closure's `=>`, and back on removal.
// That leaves us free to break the line before the call.
import type { Arrow, Node } from "../syntax/ast.ts";
import { type Edit, type Enclosure, enclose, replace } from "../splice/edits.ts";
import type { FoundLayer } from "../layer.ts";
import type { Source } from "../syntax/source.ts";
import { type Closure, type ClosureText, type FoundClosure, printClosure } from "./closure.ts";
import { cut, fits, newLine, type Layout } from "./layout.ts";
import { canFlip, isHugged } from "./gap-flip.ts";
import type { ReadCall } from "./read-call.ts";
import { type BoundCall, hasOptions } from "./runtime-call.ts";

/** What stands between `=>` and the body. Anything but a space or a step down stays where it is. */
export type Gap =
  { kind: "space" | "other"; start: number } | { kind: "below"; start: number; step: number };

export function gapOf(source: Source, arrow: Arrow): Gap {
  const start = source.arrowEnd(arrow);
  const text = source.text.slice(start, arrow.body.start);
  if (text === " ") return { kind: "space", start };
  const indent = /^\r?\n([ \t]*)$/.exec(text)?.[1];
  const above = source.indentAt(start);
  const isStep = indent?.startsWith(above) && source.isRegular(indent.slice(above.length));
  if (!isStep || source.isOnFixedLine(start) || stepsBack(source, arrow.body, indent!.length)) {
    return { kind: "other", start };
  }
  return { kind: "below", start, step: indent!.length - above.length };
}

/** A line that is less far in than the body's first could not move out with it and back. */
function stepsBack(source: Source, { start, end }: Node, indent: number): boolean {
  for (let at = start; (at = source.text.indexOf("\n", at) + 1) > 0 && at < end;) {
    const isShort = source.skipSpaces(at) - at < indent && !source.endsLine(at);
    if (isShort && !source.isOnFixedLine(at)) return true;
  }
  return false;
}

type Edits = [call: Enclosure, ...inside: Edit[]];

export function addExpression(
  call: BoundCall,
  closure: Closure,
  layout: Layout,
  arrow: Arrow,
): Edits {
  const { source } = layout;
  const gap = gapOf(source, arrow);
  const { body } = arrow;
  const range = { start: gap.start, end: body.end };
  const flat = printClosure(call, closure, layout, "", undefined);
  if (gap.kind === "other") return [enclose(body, `${flat.head} `, flat.tail)];
  if (layout.inline) return [enclose(range, ` ${flat.head}`, flat.tail)];

  const lineEnd = source.lineEnd(body.start);
  const firstLine = gap.kind === "space" ? source.text.slice(gap.start, lineEnd) : "";
  const signature = gap.start - source.lineStart(gap.start) - layout.indent.length;
  const staysOnLine =
    gap.kind === "space" &&
    (layout.room === Infinity || (body.end <= lineEnd && !call.layer.post)) &&
    fits(layout, 0, ` ${flat.head}${firstLine})`, signature);
  if (staysOnLine) return [enclose(range, ` ${flat.head}`, flat.tail)];

  const isFormatted = source.file.prettier !== undefined;
  const flipped = isFormatted && addFlipped(call, closure, layout, arrow, gap);
  if (flipped) return flipped;

  const breaksAll =
    isFormatted &&
    !isHugged(body, closure) &&
    (gap.kind === "below" || body.type === "ArrowFunctionExpression");
  const opening = breaksAll ? "\n" : hugged(firstLine);
  const staysFlat = !call.layer.post && fits(layout, 1, flat.head + opening);
  const { head, tail, levels } = staysFlat
    ? flat
    : printClosure(call, closure, layout, "", opening);
  const closing =
    gap.kind === "below" && levels === 1 ? layout.style.callComma + newLine(layout, 1) : "";
  const shift = levels * layout.style.unit.length;
  return [enclose(range, newLine(layout, 1) + head, closing + tail, shift)];
}

/** Nothing where Prettier would leave the body as it stands, beside or below the `=>`. */
function addFlipped(
  plain: BoundCall,
  closure: Closure,
  layout: Layout,
  arrow: Arrow,
  gap: Gap,
): Edits | undefined {
  const { source, style } = layout;
  const { body } = arrow;
  const isOddStep = gap.kind === "below" && gap.step !== style.unit.length;
  if (isOddStep || hasOptions(plain) || !canFlip(source, arrow)) return undefined;
  const text = source.slice(body);
  const rest = /^[;,]?/.exec(source.text.slice(body.end, body.end + 1))![0];
  const asPrettier = (call: BoundCall): ClosureText & { below: boolean } => {
    const flat = printClosure(call, closure, layout, "", ` ${text})${rest}`);
    if (flat.levels === 1) return { ...flat, below: false };
    const hugging = printClosure(call, closure, layout, "", "");
    if (hugging.levels === 1 && isHugged(body, closure)) return { ...hugging, below: true };
    const line = `${flat.head.slice(flat.head.lastIndexOf("\n")).trim()} ${text}${style.callComma}`;
    return { ...flat, below: !fits(layout, 2, line) };
  };
  const wasBelow = gap.kind === "below";
  if (asPrettier(plain).below === wasBelow) return undefined;
  const { head, tail, levels, below } = asPrettier({ ...plain, flipped: true });
  if (below === wasBelow) return undefined;
  const closing = below && levels === 1 ? style.callComma + newLine(layout, 1) : "";
  const before = newLine(layout, 1) + head + (below ? newLine(layout, levels + 1) : " ");
  return [
    enclose({ start: gap.start, end: body.end }, before, closing + tail),
    replace(gap.start, body.start),
  ];
}

/** The gap that a closure holds for its function. */
export function heldGap(source: Source, closure: Arrow, { flipped }: ReadCall): Gap {
  const gap = gapOf(source, closure);
  if (!flipped || gap.kind === "other") return gap;
  const { start } = gap;
  return gap.kind === "below"
    ? { kind: "space", start }
    : { kind: "below", start, step: source.indentUnit.length };
}

const hugged = (firstLine: string): string =>
  /[([{]$/.test(firstLine) ? firstLine : `${firstLine})`;

/** `parent` is the arrow whose body the call is, or the statement that returns it. */
export function findExpression(source: Source, parent: Node, found: FoundClosure): FoundLayer {
  const { read, whole, closure, inner, edited } = found;
  const { kind, sealed } = read;
  const remove = (): Edit[] => {
    const outer = parent.type === "ArrowFunctionExpression" ? gapOf(source, parent) : undefined;
    const held = heldGap(source, closure as Arrow, read);
    if (read.flipped && outer && outer.kind !== "other" && held.kind !== "other") {
      const indent =
        source.indentAt(outer.start) + (held.kind === "below" ? source.indentUnit : "");
      const gap = held.kind === "below" ? (source.eolAfter(outer.start) ?? "\n") + indent : " ";
      const { text } = cut(source, { start: outer.start, end: inner.start }, sealed);
      return [
        replace(outer.start, inner.start, text + gap),
        enclose(inner, "", "", Math.min(indent.length - source.indentAt(inner.start).length, 0)),
        cut(source, { start: inner.end, end: whole.end }, sealed),
      ];
    }
    const head =
      outer && outer.kind !== "other"
        ? { start: outer.start, end: source.arrowEnd(closure as Arrow) }
        : { start: whole.start, end: inner.start };
    const shift = source.indentAt(head.start).length - source.indentAt(head.end).length;
    const before = cut(source, head, sealed);
    // A comment must not end the line after `return`.
    const open = !outer && before.text.includes("\n") ? "(" : "";
    return [
      replace(head.start, head.end, open + before.text),
      enclose({ start: head.end, end: inner.end }, "", open && ")", Math.min(shift, 0)),
      cut(source, { start: inner.end, end: whole.end }, sealed),
    ];
  };
  return {
    kind,
    form: "closure",
    call: read,
    whole,
    closure,
    inner,
    start: whole.start,
    edited,
    remove,
  };
}
