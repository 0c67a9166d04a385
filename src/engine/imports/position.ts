import { isTypeScript } from "../file.ts";
import { children, type Comment, isDirective, type Node } from "../syntax/ast.ts";
import type { Script } from "../syntax/component/scripts.ts";
import type { Source } from "../syntax/source.ts";

/** Comments for tools, of which many work only above all code. */
const PRAGMA =
  /^\/\s*<|@(?:ts-(?:no)?check|jsx\w*|flow|noflow|format|prettier|\w+-environment\S*|ts-self-types)\b|^\s*(?:(?:es|ox)lint(?:-disable|-env)?\s|(?:es|ox)lint-disable$|globals?\s|biome-ignore-all|deno-\w+-ignore-file|\w+ ignore file)/;
/** Comments for readers, about the whole file. */
const HEADER =
  /^!|@(?:license|preserve|file(?:overview)?|module|packageDocumentation)\b|\b(?:Copyright|SPDX-)/;
/** Tags that act on the next declaration, even across an empty line. */
const BINDING_TAG =
  /@(?:param|arg(?:ument)?|returns?|type|template|this|satisfies|overload|enum|class|constructor|extends|augments|implements|deprecated|internal|__NO_SIDE_EFFECTS__)\b/;
const FORMAT_PRAGMA = /^[\s*]*@(?:prettier|format)[\s*]*$/;
const ABOUT_NEXT = /^\s*(?:@ts-|\S*-(?:ignore|next-line))/;

/**
 * The place above all other imports, which is safe in any cycle. `sorted.ts` may know a later one.
 */
export function importPosition(source: Source, inline: boolean, script?: Script): number {
  const { hashbang, body } = script?.program ?? source.program;
  const directive = body.findLast(isDirective);
  const from = directive ? source.statementEnd(directive) : (hashbang?.end ?? script?.start ?? 0);
  const code = source.nextToken(from);
  // <script>// nothing yet</script>
  if (script && code > script.end) return from;
  const comments = source.commentsIn(from, code);
  const first = body.find((statement) => !isDirective(statement));
  const startAfter = (index: number): number => comments[index + 1]?.start ?? code;
  const isApart = (it: Comment, index: number): boolean =>
    source.lineOf(startAfter(index)) - source.lineOf(it.end) > 1;
  // The compiler always copies the file's first comments into the .d.ts, if an empty line ends them.
  const detached = directive ? -1 : comments.findIndex(isApart);
  const isFixed = (it: Comment): boolean =>
    PRAGMA.test(it.value) || (from > 0 && it.start < source.lineEnd(from));
  const staysAbove = (it: Comment, index: number): boolean => {
    // /** @format */⏎import a  →  OURS⏎/** @format */⏎import a
    // The compiler copies that comment into the .d.ts with the import under it, and ours is left out.
    if (FORMAT_PRAGMA.test(it.value) && first?.type === "ImportDeclaration")
      return isApart(it, index);
    if (isFixed(it) || HEADER.test(it.value)) return true;
    // /** @param {number} a */⏎⏎function add  →  OURS⏎/** @param {number} a */⏎⏎function add
    const isDoc = it.type === "Block" && it.value[0] === "*" && first?.type !== "ImportDeclaration";
    const isAboutFirst = isDoc && (index !== detached || BINDING_TAG.test(it.value));
    return isApart(it, index) && !isAboutFirst && !ABOUT_NEXT.test(it.value);
  };
  let last = comments.findLastIndex(staysAbove);
  // The rest of a licence that is written in line comments.
  while (last >= 0 && continuesLicence(source, comments[last], comments[last + 1])) last++;
  const position = startAfter(last);
  if (!first) return position;

  // Any other comment goes into the .d.ts only with the statement under it, and ours never does.
  const wouldDrop = (it: Comment, index: number): boolean =>
    isCopied(it) && (index <= last ? index > detached : inline && index === last + 1);
  const isImport = first.type === "ImportDeclaration";
  if (!isTypeScript(source.file.path) || !comments.some(wouldDrop)) {
    const isHeaded = last >= 0 && position === code && !isApart(comments[last], last);
    if (isImport) return (isHeaded && !inline && !script && afterFirst(source, inline)) || position;
    const isBeforeDoc = inline && source.text.startsWith("/**", position);
    return (isBeforeDoc ? besideDocComment(source, position, first) : undefined) ?? position;
  }
  // /** @license */⏎import a  →  OURS⏎/** @license */⏎import a
  const above = Math.min(last, Math.max(detached, comments.findLastIndex(isFixed)));
  if (!inline) return afterFirst(source, inline) ?? startAfter(above);
  // The empty line under a header is not free: it is what gets the header copied.
  const isFree = !directive && !comments.slice(0, above + 1).some(isCopied);
  const emptyLine = isFree ? emptyLineAbove(source, startAfter(above)) : undefined;
  return emptyLine ?? afterFirst(source, inline) ?? position;
}

/** Whether it is of a style that the compiler copies into a .d.ts. */
const isCopied = ({ type, value }: Comment): boolean => type === "Block" && /^[*!]/.test(value);

const declarationOf = (statement: Node): Node =>
  ("declaration" in statement && statement.declaration) || statement;

/** `// Copyright⏎import a` → `// Copyright⏎import a⏎OURS`, unless that is too late. */
function afterFirst(source: Source, inline: boolean): number | undefined {
  // Nothing may stand between a function's overloads.
  const first = source.program.body.find(
    (it) => !isDirective(it) && declarationOf(it).type !== "TSDeclareFunction",
  );
  if (!first || mayCallFunctions(source, first)) return undefined;
  const isBlock = /(?:Function|Class|Interface)Declaration/.test(declarationOf(first).type);
  if (inline && isBlock) return first.end;
  if (!source.endsLine(first.end)) return undefined;
  // On the next line, ours would cut off that line's doc comment.
  if (inline && source.text[first.end - 1] === ";") return first.end;
  return source.text.indexOf("\n", first.end) + 1;
}

/** Whether a function of this file may run during this statement, the file's first. */
function mayCallFunctions(source: Source, statement: Node): boolean {
  if (!("source" in statement) || !statement.source) return hasCall(statement);
  const kind =
    "importKind" in statement
      ? statement.importKind
      : "exportKind" in statement && statement.exportKind;
  if (kind === "type" || /^["']node:/.test(source.slice(statement.source))) return false;
  return exportsHoisted(source);
}

/** Whether another module can call a function of this one before its imports have all run. */
export function exportsHoisted(source: Source): boolean {
  const mayBeHoisted = (it: Node): boolean =>
    !/^(?:Class|Variable|TS\w+|ExportAll)Declaration$/.test(declarationOf(it).type);
  return source.program.body.some((it) => it.type.includes("Export") && mayBeHoisted(it));
}

const hasCall = (node: Node): boolean =>
  /^(?:Call|New|Tagged|Await|Decorator|JSX|TSExternalModule)/.test(node.type) ||
  (!node.type.includes("Function") && children(node).some(hasCall));

// OURS /** @param {number} a */ function f(a) {}  →  /** @param {number} a */ function f(a) {}OURS
// After code on its line, a doc comment no longer gives its types to what follows.
function besideDocComment(source: Source, comment: number, first: Node): number | undefined {
  if (/^(?:Function|TSInterface)Declaration$/.test(declarationOf(first).type)) return first.end;
  return emptyLineAbove(source, comment);
}

function emptyLineAbove(source: Source, position: number): number | undefined {
  const lineBreak = source.breakBefore(position);
  return lineBreak !== undefined && source.lineStart(lineBreak) === lineBreak
    ? lineBreak
    : undefined;
}

const continuesLicence = (source: Source, above: Comment, next: Comment | undefined): boolean =>
  next?.type === "Line" &&
  /licen[cs]e/i.test(next.value) &&
  source.lineOf(next.start) === source.lineOf(above.end) + 1;
