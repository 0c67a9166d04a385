import { children, type Node, type Parsed, parsePlainly, UsageError } from "../../engine/index.ts";
import { pointAt } from "../message.ts";

/** Users' code is parsed inside a function, where `return` and `await` may stand. */
export const OPENING = "async function f() {\n";
export const CLOSING = "\n}";

export const parseAs = (text: string, lang: "ts" | "jsx"): Parsed =>
  parsePlainly(text, { lang, sourceType: "module" });

export interface ParsedCode {
  /** The code in its function. */
  text: string;
  body: Node & { body: Node[] };
  lang: "ts" | "jsx";
  /** It is TypeScript, and no JavaScript. */
  isTyped: boolean;
}

export function parseCode(flag: string, code: string, isExpression: boolean): ParsedCode {
  const [open, close] = isExpression ? [`${OPENING}(`, `\n)${CLOSING}`] : [OPENING, CLOSING];
  const text = open + code + close;
  const fail = (cause: string, position: number): never => {
    const offset = Math.max(0, Math.min(position - open.length, code.length));
    const lines = code.slice(0, offset).split("\n");
    const place = `${lines.length}:${lines.at(-1)!.length + 1}`;
    throw new UsageError(`${flag}:${place}: ${cause}${pointAt(code, offset)}`);
  };
  const [typed, plain] = [parseAs(text, "ts"), parseAs(text, "jsx")];
  const isTyped = plain.errors.length > 0;
  const { program, errors } = isTyped ? typed : plain;
  if (errors.length > 0) {
    const position = errors[0].labels[0]?.start ?? 0;
    const isAtEnd = position >= open.length + code.length;
    fail(isAtEnd ? "the code is not finished" : errors[0].message, position);
  }
  const { body } = program.body[0] as { body: ParsedCode["body"] };
  if (body.end !== text.length) fail("this brace closes nothing", body.end - 1);
  const [first] = body.body;
  if (!first) fail("there is no code", 0);
  const isWhole =
    first.type === "ExpressionStatement" && first.expression.type === "ParenthesizedExpression";
  if (isExpression && (!isWhole || body.body.length > 1)) fail("this is not one expression", 0);
  if (/fnwrap:/.test(code))
    fail('"fnwrap:" is kept for markers', open.length + code.indexOf("fnwrap:"));
  return { text, body, lang: isTyped ? "ts" : "jsx", isTyped };
}

/** Whether the code itself, not a function in it, has a node that passes the test. */
export const hasOwn = (node: Node, test: (node: Node) => boolean): boolean =>
  test(node) || (!node.type.includes("Function") && children(node).some((it) => hasOwn(it, test)));
