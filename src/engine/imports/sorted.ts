// Puts new imports where the file's order has them, and takes them out again with their empty lines.
import { type Edit, replace } from "../splice/edits.ts";
import { isDirective, type Node, type Span } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import { ImportOrder, learnHabits, type ListedImport } from "./order.ts";
import { exportsHoisted } from "./position.ts";

export interface LeadingImport extends ListedImport {
  statement: Node;
}

export interface NewImport {
  specifier: string;
  /** With its line break. */
  line: string;
}

/** The start of the line after the one that has this position. */
function nextLine(source: Source, position: number): number {
  const end = source.lineEnd(position);
  return end + (source.eolAfter(end)?.length ?? 0);
}

function emptyLineAt(source: Source, start: number): Span | undefined {
  const end = nextLine(source, start);
  return source.lineEnd(start) === start && end > start ? { start, end } : undefined;
}

export const isFollowedByEmptyLine = (source: Source, statement: Node): boolean =>
  emptyLineAt(source, nextLine(source, source.statementEnd(statement))) !== undefined;

/** Not `import a from "a"; ` as `--keep-lines` writes it, nor before a comment that goes on below. */
export function hasOwnLines(source: Source, statement: Node): boolean {
  const end = source.statementEnd(statement);
  const rest = source.text.slice(end, source.lineEnd(end));
  return /^(?:\s*\/\/.*)?$/.test(rest) && nextLine(source, end) > end + rest.length;
}

/**
 * `top` is where an import goes that comes before the others. `isFirst`: no statement is above it.
 *
 *     import a from "a";⏎⏎import c from "./c";   →   import a from "a";⏎⏎OURS⏎⏎import c from "./c";
 */
export function insertSorted(
  source: Source,
  leading: readonly LeadingImport[],
  added: readonly NewImport[],
  top: { at: number; isFirst: boolean },
  eol: string,
): Edit[] {
  const { habits, leadsBack } = source.file.importOrder!;
  const order = new ImportOrder([learnHabits([leading]), habits()]);
  const sorted = added.toSorted((a, b) => order.compare(a.specifier, b.specifier));
  let indexes = sorted.map(({ specifier }) => bestIndex(leading, specifier, order));
  // In a cycle, an import may call a hoisted function of this file before the later ones have run.
  if (exportsHoisted(source)) {
    const cycle = leading
      .slice(0, Math.max(...indexes))
      .findIndex(({ specifier, role }) => role !== "type" && leadsBack(specifier));
    if (cycle >= 0) indexes = indexes.map((index) => Math.min(index, cycle));
  }

  const texts = new Map<number, string>();
  const put = (at: number, text: string): void => void texts.set(at, (texts.get(at) ?? "") + text);
  for (const [nth, { specifier, line }] of sorted.entries()) {
    const index = indexes[nth];
    const [above, below] = [leading[index - 1], leading.at(index)];
    const beside = (step: number): NewImport | undefined =>
      indexes[nth + step] === index ? sorted[nth + step] : undefined;
    if (!above) {
      const isApart = top.isFirst && order.areApart(specifier, (beside(1) ?? below)?.specifier);
      put(top.at, isApart ? line + eol : line);
      continue;
    }
    const after = nextLine(source, source.statementEnd(above.statement));
    const canPart = above.isApart || !below;
    const leavesAbove = canPart && order.areApart(above.specifier, specifier);
    if (leavesAbove && below && !order.areApart(specifier, below.specifier)) {
      put(pastEmptyLines(source, after), line);
    } else {
      const isApart = canPart && order.areApart((beside(-1) ?? above).specifier, specifier);
      put(after, isApart ? eol + line : line);
    }
  }
  return [...texts].map(([at, text]) => replace(at, at, text));
}

/** The place that leaves the fewest imports on the wrong side. Of several, one beside its group. */
function bestIndex(
  leading: readonly ListedImport[],
  specifier: string,
  order: ImportOrder,
): number {
  const weights = { value: 4, type: 1, effect: 0 };
  const joins = (other: ListedImport | undefined): boolean =>
    other !== undefined && other.role !== "effect" && !order.areApart(other.specifier, specifier);
  let best = { index: 0, cost: joins(leading[0]) ? -0.5 : 0 };
  let misplaced = 0;
  for (const [index, other] of leading.entries()) {
    misplaced += weights[other.role] * Math.sign(order.compare(other.specifier, specifier));
    // Imports for their effect come first where a linter sorts them.
    if (other.role === "effect" && best.index === index && index < leading.length - 1)
      misplaced -= 0.01;
    const cost = misplaced - (joins(other) || joins(leading[index + 1]) ? 0.5 : 0);
    if (cost < best.cost) best = { index: index + 1, cost };
  }
  return best.index;
}

function pastEmptyLines(source: Source, start: number): number {
  for (let line; (line = emptyLineAt(source, start));) start = line.end;
  return start;
}

/**
 * The empty lines that go with these imports, as if each were taken out in turn.
 *
 *     OURS⏎⏎any   →   any          import a⏎⏎OURS⏎⏎any   →   import a⏎⏎any
 */
export function emptyLinesOf(
  source: Source,
  body: readonly Node[],
  isImport: (statement: Node | undefined) => boolean,
  removed: ReadonlySet<Node>,
): Edit[] {
  const lines: (Span | undefined)[] = [];
  let followsImport = false;
  let above: Span | undefined;
  for (const [index, statement] of body.entries()) {
    if (isDirective(statement)) continue;
    if (!isImport(statement)) break;
    const below = emptyLineAt(source, nextLine(source, source.statementEnd(statement)));
    if (!removed.has(statement)) {
      followsImport = true;
      above = below;
    } else if (!hasOwnLines(source, statement)) continue;
    else if (!followsImport) lines.push(below);
    else if (below || !isImport(body[index + 1])) {
      lines.push(above);
      above = below;
    }
  }
  return lines.flatMap((line) => (line ? replace(line.start, line.end) : []));
}
