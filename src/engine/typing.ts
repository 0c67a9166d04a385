// What the compiler needs in order to see a wrapped function as it saw the original.
import type { TSTypeAnnotation } from "oxc-parser";
import { canRepeat } from "./annotation.ts";
import {
  calleeName,
  dottedName,
  type Node,
  type NodeOf,
  valueOf,
  withoutParentheses,
} from "./ast.ts";
import type { Fn } from "./fn.ts";
import { recordedValue } from "./forms/in-place.ts";
import { uses } from "./scope.ts";
import type { Source } from "./source.ts";

const GUARD_NAME = /^[_$]*(?:is|has|can|should|matches|instance|includes)(?![a-z])|Is[A-Z]|Guard/;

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
  const isComparedWithConstant = ({
    left,
    right,
    operator,
  }: NodeOf<"BinaryExpression">): boolean => {
    const sides = [left, right].map(valueOf);
    const tested = sides.filter((side) =>
      parameterOf(side.type === "UnaryExpression" ? side.argument : side),
    );
    const varies = sides.some((side) => dottedName(side)?.startsWith("this"));
    return operator.includes("=") ? tested.length === 1 && !varies : tested.length > 0;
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
        return isComparedWithConstant(node);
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

const callsItsMaker = (source: Source, method: Fn): boolean =>
  method.holder.type === "MethodDefinition" &&
  !method.node.returnType &&
  method.parent?.binding !== undefined &&
  !method.parent.node.returnType &&
  uses(source, method.parent.binding, method.node);

/**
 * A function that makes a class, and a method of that class which calls the function. The compiler
 * forgives that circle of inferred types only as it is written: any wrapper makes it an error.
 */
export const isOnClassCircle = (source: Source, fn: Fn): boolean =>
  callsItsMaker(source, fn) || fn.children.some((child) => callsItsMaker(source, child));

/**
 * `const f: { <T>(a: A): T; <T>(a: B): T } = (a) => function (b) {}` compiles because overloads
 * are compared loosely. An argument of ours would be compared with `T` strictly.
 */
export function leansOnOverloads({ holder, node, results }: Fn): boolean {
  if (node.returnType || holder.type !== "VariableDeclarator") return false;
  const type = (holder.id.typeAnnotation as TSTypeAnnotation | null | undefined)?.typeAnnotation;
  const members = type?.type === "TSTypeLiteral" ? type.members : [];
  const generic = members.filter(
    (it) => it.type === "TSCallSignatureDeclaration" && it.typeParameters,
  );
  return generic.length > 1 && results.some(takesTypesFromContext);
}

const takesTypesFromContext = (node: Node): boolean =>
  node.type === "FunctionExpression" ||
  (node.type === "ArrowFunctionExpression" &&
    node.params.some((parameter) => !("typeAnnotation" in parameter && parameter.typeAnnotation)));

/** An error that is expected at a `return` shows there only if the declared type is in force. */
export function expectsReturnError(source: Source, { node }: Fn): boolean {
  const type = node.returnType?.typeAnnotation;
  if (!type || canRepeat(source, type)) return false;
  return source.commentsIn(node.body.start, node.end).some(({ value }) => value.includes("@ts-"));
}

/** Called where it stands, so that variables around it keep the types they were narrowed to. */
export const isCalledAtOnce = ({ holder, node }: Fn): boolean =>
  holder.type === "CallExpression" && valueOf(holder.callee) === node;

export const returnsPromise = (source: Source, { node }: Fn): boolean =>
  !node.async &&
  /^:\s*Promise(?:Like)?</.test(node.returnType ? source.slice(node.returnType) : "");
