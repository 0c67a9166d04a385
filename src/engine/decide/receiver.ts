import type { Fn } from "../survey/fn.ts";
import { contains, type Node } from "../syntax/ast.ts";
import { wordsIn } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { isTyped } from "./typing/inference.ts";

/** Each place where the body says this word and means the function's own, as an arrow in it does. */
export function ownUses(source: Source, fn: Fn, word: string): Node[] {
  const hasOwn = (node: Node): boolean =>
    /^(?:Function\w+|ClassBody)$/.test(node.type) &&
    !fn.layers.some(({ closure }) => closure === node);
  return wordsIn(source, word, fn.node.body)
    .filter((path) => source.slice(path.at(-1)!) === word && !path.some(hasOwn))
    .map((path) => path.at(-1)!);
}

/** Whether the body works on a `this` of its own, which inserted code may read before it. */
export function canShowThis(source: Source, fn: Fn): boolean {
  if (fn.role === "constructor") return false;
  if (fn.node.type === "ArrowFunctionExpression" && !isField(fn)) return false;
  const isUsed = ["this", "super"].some((word) =>
    ownUses(source, fn, word).some(({ type }) => /^(?:ThisExpression|Super)$/.test(type)),
  );
  return isUsed && !silencesThis(source, fn);
}

/**
 * In `defineStore({ actions: { add() { this.n++; } } })`, the type of `this` is still being inferred.
 * A result that depends on our `{ this: this }` would settle it too soon, as `unknown`.
 */
export function resultMustAvoidThis(source: Source, fn: Fn): boolean {
  const isInArgument = /^(?:Call|New)Expression$/.test(fn.outerHolder.type);
  if (!isInArgument || fn.node.returnType || !isTyped(source)) return false;
  const isInResult = ({ start }: Node): boolean =>
    fn.results.some((result) => contains(result, start)) &&
    !fn.children.some(({ node }) => contains(node, start));
  return !ownUses(source, fn, "this").some(isInResult);
}

const isField = ({ holder, node }: Fn): boolean =>
  (holder.type === "PropertyDefinition" || holder.type === "AccessorProperty") &&
  !contains(holder.key, node.start);

/** Where `this` has no type, the body compiles only under a comment, and ours would have none. */
function silencesThis(source: Source, fn: Fn): boolean {
  const { node, role } = fn;
  if (!isTyped(source) || isField(fn) || (role !== "declaration" && role !== "value")) return false;
  const [first] = node.params;
  if (first?.type === "Identifier" && first.name === "this") return false;
  return source
    .commentsIn(node.start, node.end)
    .some(({ value }) => /@ts-(?:expect-error|ignore)/.test(value));
}
