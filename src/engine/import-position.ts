import { type Comment, isDirective } from "./ast.ts";
import type { Source } from "./source.ts";

/** Comments that speak of the whole file, and of which many work only above all code. */
const PRAGMA =
  /^!|^\/\s*<|@(?:ts-(?:no)?check|jsx\w*|flow|noflow|format|prettier|\w+-environment\S*|license|preserve|file(?:overview)?|module|packageDocumentation|ts-self-types)\b|\b(?:Copyright|SPDX-)|^\s*(?:(?:es|ox)lint(?:-disable|-env)?\s|(?:es|ox)lint-disable$|globals?\s|biome-ignore-all|deno-\w+-ignore-file|\w+ ignore file)/;
const ABOUT_NEXT = /^\s*(?:@ts-|\S*-(?:ignore|next-line))/;

/**
 * Ours come before all other imports: in a cycle, one of those may call a function of this file
 * before the later ones have run.
 */
export function importPosition(source: Source): number {
  const { hashbang, body } = source.program;
  const directive = body.findLast(isDirective);
  const from = directive ? source.statementEnd(directive) : (hashbang?.end ?? 0);
  const code = source.nextToken(from);
  const comments = source.commentsIn(from, code);
  const first = body.find((statement) => !isDirective(statement));
  const startAfter = (index: number): number => comments[index + 1]?.start ?? code;
  const staysAbove = (it: Comment, index: number): boolean => {
    if (PRAGMA.test(it.value) || (from > 0 && it.start < source.lineEnd(from))) return true;
    // A doc comment describes the next declaration even across an empty line.
    const isDoc = it.type === "Block" && it.value[0] === "*" && first?.type !== "ImportDeclaration";
    const isApart = source.lineOf(startAfter(index)) - source.lineOf(it.end) > 1;
    return isApart && !isDoc && !ABOUT_NEXT.test(it.value);
  };
  let last = comments.findLastIndex(staysAbove);
  // The rest of a licence that is written in line comments.
  while (last >= 0 && continuesLicence(source, comments[last], comments[last + 1])) last++;
  return startAfter(last);
}

const continuesLicence = (source: Source, above: Comment, next: Comment | undefined): boolean =>
  next?.type === "Line" &&
  /licen[cs]e/i.test(next.value) &&
  source.lineOf(next.start) === source.lineOf(above.end) + 1;
