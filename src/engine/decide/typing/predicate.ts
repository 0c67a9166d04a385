// From a lone `return` that tests a parameter, the compiler infers `x is T`. A closure would hide the
// test. Without types we cannot be sure, and a wrong guess only costs the longer form.
import {
  calleeName,
  dottedName,
  isIdentifier,
  type Node,
  type NodeOf,
  valueOf,
  withoutParentheses,
} from "../../syntax/ast.ts";
import { type Fn, userStatements } from "../../survey/fn.ts";
import { recordedValue } from "../../forms/in-place.ts";

const GUARD_NAME = /^[_$]*(?:is|has|can|should|matches|instance|includes)(?![a-z])|Is[A-Z]|Guard/;

export function mayInferPredicate(fn: Fn): boolean {
  const { returnType, async, generator, params } = fn.node;
  if (returnType || async || generator || params.length === 0 || fn.role === "set") return false;
  if (fn.results.length !== 1 || fn.bareReturns > 0) return false;
  return narrows(fn, throughConstant(fn, recordedValue(fn.layers, fn.results[0])), false);
}

/** `const ok = typeof x === "string"; return ok;` */
function throughConstant(fn: Fn, result: Node): Node {
  if (result.type !== "Identifier") return result;
  const constants = userStatements(fn).flatMap((statement) =>
    statement.type === "VariableDeclaration" && statement.kind === "const"
      ? statement.declarations
      : [],
  );
  return constants.find(({ id }) => isIdentifier(id, result.name))?.init ?? result;
}

/** The parameter `x` in `x` or `x.kind`. */
function parameterOf(fn: Fn, node: Node): NodeOf<"Identifier"> | undefined {
  const [root, , deeper] = dottedName(node)?.split(".") ?? [];
  if (deeper) return undefined;
  return fn.node.params.find((it) => isIdentifier(it, root)) as NodeOf<"Identifier"> | undefined;
}

function isWide(fn: Fn, node: Node): boolean {
  const type = parameterOf(fn, node)?.typeAnnotation?.typeAnnotation.type;
  return type === "TSUnknownKeyword" || type === "TSUnionType";
}

function comparisonNarrows(fn: Fn, { left, right, operator }: NodeOf<"BinaryExpression">): boolean {
  if (!/^(?:[!=]==?|instanceof|in)$/.test(operator)) return false;
  const sides = [left, right].map(valueOf);
  const tested = sides.filter((side) =>
    parameterOf(fn, side.type === "UnaryExpression" ? side.argument : side),
  );
  const varies = sides.some((side) => dottedName(side)?.startsWith("this"));
  return operator.includes("=") ? tested.length === 1 && !varies : tested.length > 0;
}

function callNarrows(fn: Fn, call: NodeOf<"CallExpression">, isTest: boolean): boolean {
  const { callee } = call;
  const subjects =
    callee.type === "MemberExpression" ? [...call.arguments, callee.object] : call.arguments;
  const tested = subjects.filter((it) => it.type === "Identifier" && parameterOf(fn, it));
  if (tested.length === 0) return false;
  if (isTest || GUARD_NAME.test(calleeName(callee) ?? "") || GUARD_NAME.test(fn.binding ?? ""))
    return true;
  return call.arguments.length === 1 && tested.some((it) => isWide(fn, it));
}

/** `isTest`: the expression stands under a `!`. */
function narrows(fn: Fn, expression: Node, isTest: boolean): boolean {
  const node = withoutParentheses(expression);
  switch (node.type) {
    case "UnaryExpression":
      return node.operator === "!" && narrows(fn, node.argument, true);
    case "LogicalExpression":
      return (
        node.operator !== "??" &&
        (narrows(fn, node.left, isTest) || narrows(fn, node.right, isTest))
      );
    case "BinaryExpression":
      return comparisonNarrows(fn, node);
    case "CallExpression":
      return callNarrows(fn, node, isTest);
    case "MemberExpression":
      // A flag that tells the members of a union apart.
      return isTest ? parameterOf(fn, node) !== undefined : isWide(fn, node);
    default:
      return isTest && parameterOf(fn, node) !== undefined;
  }
}
