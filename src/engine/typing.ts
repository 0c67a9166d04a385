// What the compiler needs in order to see a wrapped function as it saw the original.
import { calleeName, children, dottedName, type Node, valueOf, withoutParentheses } from "./ast.ts";
import type { Fn } from "./fn.ts";
import { recordedValue } from "./forms/in-place.ts";
import type { Source } from "./source.ts";

function someNode(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || children(node).some((child) => someNode(child, test));
}

/** Written twice, such a type is two types, which the compiler cannot compare while they are generic. */
const isOneOfAKind = (node: Node): boolean =>
  node.type === "TSMappedType" || node.type === "TSInferType" || node.type === "TSTypeParameter";

/** The return type of the closure, with its colon. */
export function closureAnnotation(source: Source, fn: Fn): string {
  const type = fn.node.returnType?.typeAnnotation;
  if (!type) {
    // Without a `return`, a declaration or method is `void` even if it throws. An arrow is `never`.
    const isVoid =
      fn.results.length + fn.bareReturns === 0 && /^(?:declaration|method)$/.test(fn.role);
    return !isVoid ? "" : fn.node.async ? ": Promise<void>" : ": void";
  }
  if (type.type === "TSTypePredicate") return type.asserts ? ": void" : ": boolean";
  const text = source.slice(type);
  if (text.includes("\n") || (/\bin\b|\binfer\b|>\s*\(/.test(text) && someNode(type, isOneOfAKind)))
    return "";
  return `: ${text}`;
}

const GUARD_NAME = /^_*(?:is|has|can|should|check|match|valid|instance|includes$)|Is[A-Z]|Guard/;

/** Whether the compiler may infer `x is T` for the function, as it does from a lone `return` test. */
export function mayInferPredicate(fn: Fn): boolean {
  const { returnType, async, generator, params } = fn.node;
  if (returnType || async || generator || fn.role === "set") return false;
  if (fn.results.length !== 1 || fn.bareReturns > 0) return false;
  const parameters = params.filter((parameter) => parameter.type === "Identifier");
  const parameterOf = (node: Node): (typeof parameters)[number] | undefined => {
    const [root, , deeper] = dottedName(node)?.split(".") ?? [];
    return deeper ? undefined : parameters.find(({ name }) => name === root);
  };
  const isWide = (node: Node): boolean => {
    const type = parameterOf(node)?.typeAnnotation?.typeAnnotation.type;
    return type === "TSUnknownKeyword" || type === "TSUnionType";
  };
  const narrows = (expression: Node, isTest: boolean): boolean => {
    const node = withoutParentheses(expression);
    switch (node.type) {
      case "UnaryExpression":
        return node.operator === "!" && narrows(node.argument, true);
      case "LogicalExpression":
        return node.operator !== "??" && [node.left, node.right].some((it) => narrows(it, isTest));
      case "BinaryExpression":
        if (!/^(?:[!=]==?|instanceof|in)$/.test(node.operator)) return false;
        return [node.left, node.right]
          .map(valueOf)
          .some((side) => parameterOf(side.type === "UnaryExpression" ? side.argument : side));
      case "CallExpression": {
        const { callee } = node;
        const subjects = [
          ...node.arguments,
          ...(callee.type === "MemberExpression" ? [callee.object] : []),
        ];
        const tested = subjects.filter((it) => it.type === "Identifier" && parameterOf(it));
        const looksLikeGuard =
          isTest ||
          [calleeName(callee) ?? "", fn.binding ?? ""].some((name) => GUARD_NAME.test(name));
        return looksLikeGuard
          ? tested.length > 0
          : node.arguments.length === 1 && tested.some(isWide);
      }
      case "MemberExpression":
      case "Identifier":
        // `!!x`, or a flag that tells the members of a union apart.
        return (
          (isTest || node.type === "MemberExpression") &&
          (isTest ? Boolean(parameterOf(node)) : isWide(node))
        );
      default:
        return false;
    }
  };
  return narrows(recordedValue(fn.layers, fn.results[0]), false);
}

/** Called where it stands, so that variables around it keep the types they were narrowed to. */
export const isCalledAtOnce = ({ holder, node }: Fn): boolean =>
  holder.type === "CallExpression" && valueOf(holder.callee) === node;

export const returnsPromise = (source: Source, { node }: Fn): boolean =>
  !node.async &&
  /^:\s*Promise(?:Like)?</.test(node.returnType ? source.slice(node.returnType) : "");
