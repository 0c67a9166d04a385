import { type Comment, isDirective, type Node, type NodeOf } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";

/** Comments that speak of the whole file, and of which many work only above all code. */
const PRAGMA =
  /^!|^\/\s*<|@(?:ts-(?:no)?check|jsx\w*|flow|noflow|format|prettier|\w+-environment\S*|license|preserve|file(?:overview)?|module|packageDocumentation|ts-self-types)\b|\b(?:Copyright|SPDX-)|^\s*(?:(?:es|ox)lint(?:-disable|-env)?\s|(?:es|ox)lint-disable$|globals?\s|biome-ignore-all|deno-\w+-ignore-file|\w+ ignore file)/;
const FORMAT_PRAGMA = /^[\s*]*@(?:prettier|format)[\s*]*$/;
const ABOUT_NEXT = /^\s*(?:@ts-|\S*-(?:ignore|next-line))/;

/**
 * Ours come before all other imports: in a cycle, one of those may call a function of this file
 * before the later ones have run.
 */
export function importPosition(source: Source, inline: boolean): number {
  const { hashbang, body } = source.program;
  const directive = body.findLast(isDirective);
  const from = directive ? source.statementEnd(directive) : (hashbang?.end ?? 0);
  const code = source.nextToken(from);
  const comments = source.commentsIn(from, code);
  const first = body.find((statement) => !isDirective(statement));
  const startAfter = (index: number): number => comments[index + 1]?.start ?? code;
  const isApart = (it: Comment, index: number): boolean =>
    source.lineOf(startAfter(index)) - source.lineOf(it.end) > 1;
  const staysAbove = (it: Comment, index: number): boolean => {
    // /** @format */⏎import a  →  OURS⏎/** @format */⏎import a
    // The compiler copies that comment into the .d.ts with the import under it, and ours is left out.
    if (FORMAT_PRAGMA.test(it.value) && first?.type === "ImportDeclaration")
      return isApart(it, index);
    if (PRAGMA.test(it.value) || (from > 0 && it.start < source.lineEnd(from))) return true;
    // /** Adds. */⏎⏎function add  →  OURS⏎/** Adds. */⏎⏎function add
    const isDoc = it.type === "Block" && it.value[0] === "*" && first?.type !== "ImportDeclaration";
    return isApart(it, index) && !isDoc && !ABOUT_NEXT.test(it.value);
  };
  let last = comments.findLastIndex(staysAbove);
  // The rest of a licence that is written in line comments.
  while (last >= 0 && continuesLicence(source, comments[last], comments[last + 1])) last++;
  const position = startAfter(last);
  if (!first) return position;
  if (first.type === "ImportDeclaration") {
    const isHeaded = last >= 0 && position === code && !isApart(comments[last], last);
    return (isHeaded && !inline && afterFirstImport(source, first)) || position;
  }
  const isBeforeDoc = inline && source.text.startsWith("/**", position);
  return (isBeforeDoc ? besideDocComment(source, position, first) : undefined) ?? position;
}

const declarationOf = (statement: Node): Node =>
  ("declaration" in statement && statement.declaration) || statement;

/**
 * `// Copyright⏎import a` → `// Copyright⏎import a⏎OURS`. The compiler drops a comment from the
 * .d.ts with the import that it touches, and it always drops ours.
 */
function afterFirstImport(source: Source, first: NodeOf<"ImportDeclaration">): number | undefined {
  const exports = source.program.body.filter(({ type }) => type.includes("Export"));
  const mayBeHoisted = (statement: Node): boolean =>
    !/^(?:Class|Variable|TS\w+|ExportAll)Declaration$/.test(declarationOf(statement).type);
  const mayRunEarly = first.importKind !== "type" && exports.some(mayBeHoisted);
  if (mayRunEarly || !source.endsLine(first.end)) return undefined;
  return source.text.indexOf("\n", first.end) + 1;
}

// OURS /** @param {number} a */ function f(a) {}  →  /** @param {number} a */ function f(a) {}OURS
// After code on its line, a doc comment no longer gives its types to what follows.
function besideDocComment(source: Source, comment: number, first: Node): number | undefined {
  if (/^(?:Function|TSInterface)Declaration$/.test(declarationOf(first).type)) return first.end;
  const lineBreak = source.breakBefore(comment);
  return lineBreak !== undefined && source.lineStart(lineBreak) === lineBreak
    ? lineBreak
    : undefined;
}

const continuesLicence = (source: Source, above: Comment, next: Comment | undefined): boolean =>
  next?.type === "Line" &&
  /licen[cs]e/i.test(next.value) &&
  source.lineOf(next.start) === source.lineOf(above.end) + 1;
