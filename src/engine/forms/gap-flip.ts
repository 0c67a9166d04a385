// Prettier may want a body beside the closure's `=>` that stood below the function's, or the reverse:
//
//     (a) => load(a, options)    →    (a) =>
//                                       fnwrap.trace({ name: "get" }, { a }, () =>
//                                         load(a, options),
//                                       )
//
// Then the name is written as `{ name }`, which nothing else calls for, and removal flips it back.
import type { Arrow, Node } from "../syntax/ast.ts";
import { withoutParentheses } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import type { Closure } from "./closure.ts";

/** Prettier keeps a last argument with such a body on the line of the call. */
export function isHugged(body: Node, { annotation }: Closure): boolean {
  const node = withoutParentheses(body);
  const { type } = node.type === "ChainExpression" ? node.expression : node;
  const isKeyword =
    /^: (?:string|number|boolean|bigint|symbol|void|any|unknown|never|undefined|null|object|this)$/;
  const isTypeName = /^: [\w$.]+(?:<.*>)?$/.test(annotation) && !isKeyword.test(annotation);
  if (node.type === "ArrowFunctionExpression") return !isTypeName && isBracketed(node.body);
  return !isTypeName && /^(?:Call|Conditional|Object|Array|JSX)/.test(type);
}

const isBracketed = (body: Node): boolean =>
  /^(?:Block|Object|Array|JSX)/.test(withoutParentheses(body).type);

/** A body on one line that Prettier prints the same in both places, and that holds no function. */
export function canFlip(source: Source, { body }: Arrow): boolean {
  return (
    !/^(?:Parenthesized|Conditional|Object|Array|JSX)/.test(body.type) &&
    !/\n|=>|\{.*\(.*\{|\)\s*(?::.*)?\{/.test(source.slice(body))
  );
}
