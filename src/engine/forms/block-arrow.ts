// (a) => {
//   // fnwrap:expression
//   …
//   return a / 2;
// }
//
// An arrow with an expression for its body gets a block when a layer needs statements. The marker
// says that the block is ours, and with `+2` that the expression began the next line, so far in.
import type { Arrow, Comment, Node } from "../syntax/ast.ts";
import type { FoundLayer } from "../layer.ts";
import { type Edit, enclose, replace } from "../splice/edits.ts";
import type { Source } from "../syntax/source.ts";
import { type Gap, gapOf, heldGap } from "./expression.ts";
import { newLine, type Layout, semicolon } from "./layout.ts";

const MARKER = /^\s*fnwrap:expression(?: \+(\d+))?\s*$/;

const markerText = (gap: Gap): string =>
  `fnwrap:expression${gap.kind === "below" ? ` +${gap.step}` : ""}`;

export const comment = (text: string, inline: boolean): string =>
  inline ? `/* ${text} */` : `// ${text}`;

/** The edits that go outside and inside the layers, which surround `layout.range`. */
export function addBlock(layout: Layout, arrow: Arrow): { outside: Edit[]; inside: Edit[] } {
  const { source, range, inline } = layout;
  const gap = gapOf(source, arrow);
  const open = `${gap.kind === "other" ? "" : " "}{${newLine(layout, 1)}`;
  const close = inline ? "}" : `${newLine(layout, 0)}}`;
  const keepsBreak = inline && gap.kind === "below";
  const lead = keepsBreak ? source.text.slice(gap.start, arrow.body.start) : newLine(layout, 1);
  const step = gap.kind === "below" ? gap.step : 0;
  const shift = inline ? 0 : layout.style.unit.length - step;
  return {
    outside: [enclose(range, open + comment(markerText(gap), inline), close)],
    inside: [
      enclose(range, `${lead}return `, semicolon(layout) + (inline ? " " : ""), shift),
      ...(range.start < arrow.body.start ? [replace(range.start, arrow.body.start)] : []),
      ...(inline ? [] : dropParentheses(arrow.body)),
    ],
  };
}

/** `({ a })` → `{ a }`, as Prettier has it after `return`. `removeBlock` puts them back. */
function dropParentheses(body: Node): Edit[] {
  if (body.type !== "ParenthesizedExpression") return [];
  const { type, start, end } = body.expression;
  const isTight = type === "ObjectExpression" && start === body.start + 1 && end === body.end - 1;
  return isTight ? [replace(body.start, start), replace(end, body.end)] : [];
}

export const findMarker = (source: Source, start: number, end: number): Comment | undefined =>
  source.commentsIn(start, end).find(({ value }) => MARKER.test(value));

/** Makes `expression`, which is all that the block holds of the user's, the body again. */
export function removeBlock(
  source: Source,
  arrow: Arrow,
  marker: Comment,
  expression: Node,
): Edit[] {
  const { body } = arrow;
  const gap = gapOf(source, arrow);
  const step = MARKER.exec(marker.value)![1];
  const below = step !== undefined && gap.kind === "space";
  const indent =
    source.indentAt(body.start) + (below ? source.indentUnit[0].repeat(Number(step)) : "");
  const shift = indent.length - source.indentAt(expression.start).length;
  // A formatter drops the parentheses that `return` does not need.
  const bare = source.text[expression.start] === "{" || expression.type === "SequenceExpression";
  const lineBreak = (source.eolAfter(body.start) ?? "\n") + indent;
  return [
    below ? replace(gap.start, expression.start, lineBreak) : replace(body.start, expression.start),
    enclose(expression, bare ? "(" : "", bare ? ")" : "", shift),
    replace(expression.end, body.end),
  ];
}

/** When the returned closure goes, the white space that it held for the function goes to the marker. */
export function takeOverGap(source: Source, marker: Comment, layer: FoundLayer): Edit[] {
  const call = layer.start;
  const gap = heldGap(source, layer.closure as Arrow, layer.call!);
  const inline = marker.type === "Block";
  const edits = [replace(marker.start, marker.end, comment(markerText(gap), inline))];
  const space = call - " return ".length;
  // Where lines are kept, the line break moves in front of the `return`, as `addBlock` has it.
  if (
    inline &&
    gap.kind === "below" &&
    source.breakBefore(space + 1) === undefined &&
    source.text.startsWith(" return ", space)
  ) {
    edits.push(
      replace(space, space + 1, (source.eolAfter(gap.start) ?? "\n") + source.indentAt(call)),
    );
  }
  return edits;
}

/** The block has become the user's, and stays. */
export function removeMarker(source: Source, marker: Comment): Edit {
  const lineBreak = source.endsLine(marker.end) ? source.breakBefore(marker.start) : undefined;
  return replace(
    lineBreak ?? marker.start - Number(source.text[marker.start - 1] === " "),
    marker.end,
  );
}
