import { createRequire } from "node:module";
import type * as Recast from "recast";
import { children, type Node, type Span } from "../../engine/ast.ts";
import { quoted, type Style } from "../../engine/style.ts";
import { parseAs, type ParsedCode } from "./parse-code.ts";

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

/**
 * The lines of the code's statements in a file's style. Statements are laid out afresh, so each has
 * its line and semicolon. Expressions stay as they were typed, but for quotes and what `fill` gives.
 */
export function reprint(
  code: ParsedCode,
  style: Style,
  keepComments: boolean,
  fill: Fill
): string[] {
  const { parse, print } = recast();
  const parser = { parse: (text: string) => parseWithLocations(text, code.lang) };
  const file = parse(code.text, { parser, tabWidth: 2 }) as { program: Copy };
  const verbatim = (node: Copy, text: string): void => {
    Object.assign(node, { type: "Identifier", name: text, original: null });
  };
  const visit = (path: Copy[]): void => {
    const [node, parent] = [path.at(-1)!, path.at(-2)];
    if (!keepComments) delete node.comments;
    if (/(?:Statement|Declaration|SwitchCase|CatchClause)$/.test(node.type)) node.original = null;
    if (
      node.type === "Literal" &&
      typeof node.value === "string" &&
      parent?.type !== "JSXAttribute"
    ) {
      verbatim(node, quoted(node.value, style));
    } else if (
      node.type === "TemplateLiteral" &&
      node.quasis.some(({ value }) => value.raw.includes("\n"))
    ) {
      // Our lines are indented with the body, and a template's must not be.
      for (const quasi of node.quasis) {
        quasi.value.raw = quasi.value.raw.replace(
          /\\[^]|\n/g,
          (it) => ({ "\n": "\\n", "\\\n": "" }[it] ?? it)
        );
      }
      node.original = null;
    } else if (node.type === "Identifier") {
      const text = fill(path);
      if (text === undefined) return;
      if (parent?.type === "Property") parent.shorthand = false;
      if (parent?.type === "Property" && parent.key === node) parent.key = { ...node };
      verbatim(node, text);
    }
    for (const child of children(node)) visit([...path, child]);
  };
  visit([file.program]);
  const printed = print(file.program, {
    tabWidth: 2,
    lineTerminator: "\n",
    wrapColumn: Infinity,
  }).code;
  const lines = printed.split("\n").filter((line) => line.trim() !== "");
  return lines
    .slice(1, -1)
    .map((line) => line.slice(2).replace(/^(?: {2})+/, (it) => style.unit.repeat(it.length / 2)));
}
