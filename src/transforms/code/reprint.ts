import { createRequire } from "node:module";
import type * as Recast from "recast";
import {
  children,
  type Node,
  onOneLine,
  quoted,
  type Span,
  type Style,
  withoutParentheses,
} from "../../engine/index.ts";
import { CLOSING, OPENING, parseAs, type ParsedCode } from "./parse-code.ts";

const recast = (): typeof Recast => createRequire(import.meta.url)("recast") as typeof Recast;

export function printNodes(nodes: readonly object[]): string {
  const { print } = recast();
  return nodes.map((node) => print(node as Recast.types.ASTNode).code).join(";\n");
}

/** recast finds nodes by line and column, and oxc gives only offsets. */
function parseWithLocations(text: string, lang: ParsedCode["lang"]): object {
  const { program, comments } = parseAs(text, lang);
  const place = (offset: number): { line: number; column: number } => {
    const lines = text.slice(0, offset).split("\n");
    return { line: lines.length, column: lines.at(-1)!.length };
  };
  const locate = (it: Span): void => {
    Object.assign(it, { loc: { start: place(it.start), end: place(it.end) } });
  };
  const visit = (node: Node): void => {
    locate(node);
    children(node).forEach(visit);
  };
  visit(program);
  comments.forEach(locate);
  return { ...program, comments, tokens: [] };
}

/** A node of recast's copy of the tree. Without its `original`, it is printed afresh. */
type Copy = Node & { original?: unknown; comments?: unknown };

/** Gives the text that takes the place of an identifier, if any. */
export type Fill = (path: readonly Node[]) => string | undefined;

/** Types stay as they were typed: recast knows them by older names. */
const TYPE = /^TS\w*(?:Type|TypeReference|TypeLiteral|TypeQuery|TypeOperator)$/;

function setText(node: Copy, text: string): void {
  Object.assign(node, { type: "Identifier", name: text });
}

/** Our lines are indented with the body, and a template's must not be. */
const escapeLineBreaks = (raw: string): string =>
  raw.replace(/\\[^]|\n/g, (it) => ({ "\n": "\\n", "\\\n": "" })[it] ?? it);

/** The lines of the code's statements in a file's style, each with its semicolon. */
export function reprint(
  code: ParsedCode,
  style: Style,
  keepComments: boolean,
  fill: Fill,
): string[] {
  const { parse, print } = recast();
  const options = {
    tabWidth: 2,
    lineTerminator: "\n",
    wrapColumn: Infinity,
    reuseWhitespace: false,
    arrowParensAlways: true,
    trailingComma: { objects: style.objectComma !== "" } as unknown as boolean,
  };
  const parser = { parse: (text: string) => parseWithLocations(text, code.lang) };
  const { program } = parse(code.text, { parser, tabWidth: 2 }) as { program: Copy };

  const visit = (path: Copy[]): void => {
    const [node, parent] = [path.at(-1)!, path.at(-2)];
    node.original = null;
    if (!keepComments) delete node.comments;
    if (node.type === "Property" && node.shorthand) node.key = { ...node.key };
    const typed = code.text.slice(node.start, node.end);
    if (TYPE.test(node.type) && !typed.includes("\n")) return setText(node, typed);
    for (const child of children(node)) visit([...path, child]);

    if (node.type === "Literal" && typeof node.value === "string") {
      if (parent?.type !== "JSXAttribute") setText(node, quoted(node.value, style));
    } else if (node.type === "TemplateElement") {
      node.value.raw = escapeLineBreaks(node.value.raw);
    } else if (node.type === "Identifier") {
      const text = fill(path);
      if (
        text === undefined ||
        (parent?.type === "Property" && parent.key === node && !parent.computed)
      )
        return;
      if (parent?.type === "Property") parent.shorthand = false;
      setText(node, text);
    } else if (node.type === "ObjectExpression" || node.type === "ObjectPattern") {
      // recast would give each member a line.
      const members = node.properties.map(
        (member) => print(member as object as Recast.types.ASTNode, options).code,
      );
      const isFlat = !/\n/.test(typed + members.join());
      if (isFlat) setText(node, onOneLine(members, style));
    }
  };
  visit([program]);
  const lines = print(program, options).code.split("\n").slice(1, -1);
  return lines
    .filter((line) => line.trim() !== "")
    .map((line) => line.slice(2).replace(/^(?: {2})+/, (it) => style.unit.repeat(it.length / 2)));
}

const LAYOUT = new Set(["start", "end", "raw", "directive"]);

function meaning(text: string, lang: ParsedCode["lang"]): string {
  return JSON.stringify(parseAs(text, lang).program, (key, value: Node | bigint | null) => {
    if (LAYOUT.has(key)) return undefined;
    if (typeof value === "bigint") return String(value);
    if (Array.isArray(value))
      return value.filter((item: Node | null) => item?.type !== "EmptyStatement");
    return value?.type === "ParenthesizedExpression" ? withoutParentheses(value) : value;
  });
}

/** Whether the code means the same once printed. recast does not know all of today's syntax. */
export function survivesReprint(code: ParsedCode): boolean {
  try {
    const lines = reprint(code, PLAIN, false, () => undefined);
    return (
      meaning(OPENING + lines.join(" ") + CLOSING, code.lang) === meaning(code.text, code.lang)
    );
  } catch {
    return false;
  }
}

const PLAIN: Style = {
  quote: '"',
  semicolon: ";",
  unit: "  ",
  eol: "\n",
  bracePadding: " ",
  objectComma: "",
  callComma: "",
};
