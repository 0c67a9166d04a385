// Where the compiler would see a function differently through a closure.
import { valueOf } from "../../syntax/ast.ts";
import { type Fn, userStatements } from "../../survey/fn.ts";
import { mentions, uses } from "../../syntax/scope.ts";
import type { Source } from "../../syntax/source.ts";
import { canRepeat, onlyLiteral, returnTypeOf, variableType } from "./annotation.ts";
import { isOnDefaultsCircle, takesTypesFromContext } from "./contextual.ts";

const hasTypeComments = ({ text }: Source): boolean =>
  /@ts-check|@(?:param|type|returns?) \{/.test(text);

/** TypeScript, or JavaScript with types in its comments. */
export function isTyped(source: Source): boolean {
  return source.isTyped(source.program) || source.fact(hasTypeComments);
}

/** Nothing around the function tells the compiler what it should return. */
export const hasNoExpectedType = (fn: Fn): boolean =>
  !fn.node.returnType &&
  (fn.holder.type === "VariableDeclarator"
    ? !variableType(fn.holder)
    : /^(?:declaration|method)$/.test(fn.role));

/** Whether the compiler would see this function differently through a closure than in place. */
export const closureChangesTypes = (source: Source, fn: Fn): boolean =>
  isCalledAtOnce(fn) ||
  givesLiteralToCall(fn) ||
  expectsReturnError(source, fn) ||
  isInferredFromBody(source, fn) ||
  (fn.results.length === 0 && isOnDefaultsCircle(source, fn));

/** In `make({ key: () => "users" })` the callee may infer `"users"`, which a closure widens to `string`. */
function givesLiteralToCall(fn: Fn): boolean {
  const isArgument = /^(?:Call|New)Expression$/.test(fn.outerHolder.type);
  return isArgument && !fn.node.returnType && onlyLiteral(fn) !== undefined;
}

/** JavaScript has no place for `(): void`, and a function that reads `arguments` takes any number. */
function isInferredFromBody(source: Source, fn: Fn): boolean {
  if (source.isTyped(fn.node)) return false;
  const throwsOnly =
    fn.results.length === 0 && userStatements(fn).at(-1)?.type === "ThrowStatement";
  return throwsOnly || mentions(source, "arguments", fn.node.body);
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
export function leansOnOverloads(fn: Fn): boolean {
  const type = fn.node.returnType ? undefined : variableType(fn.holder);
  const members = type?.type === "TSTypeLiteral" ? type.members : [];
  const generic = members.filter(
    (it) => it.type === "TSCallSignatureDeclaration" && it.typeParameters,
  );
  return (
    generic.length > 1 &&
    fn.results.some(
      (it) =>
        it.type === "FunctionExpression" ||
        (it.type === "ArrowFunctionExpression" && takesTypesFromContext(it)),
    )
  );
}

/** An error that is expected at a `return` shows there only if the declared type is in force. */
function expectsReturnError(source: Source, fn: Fn): boolean {
  const { node } = fn;
  const type = returnTypeOf(fn);
  return (
    type !== undefined &&
    source.commentsIn(node.body.start, node.end).some(({ value }) => value.includes("@ts-")) &&
    !canRepeat(source, type)
  );
}

/** Called where it stands, so that variables around it keep the types they were narrowed to. */
export const isCalledAtOnce = ({ holder, node }: Fn): boolean =>
  holder.type === "CallExpression" && valueOf(holder.callee) === node;
