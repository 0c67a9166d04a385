// Functions whose result gets its type in a way that no longer works once the result is passed on.
import { recordedValue } from "../../forms/in-place.ts";
import { exportedFunctions } from "../../survey/exported.ts";
import type { Fn } from "../../survey/fn.ts";
import { contains, type Node, pathTo, valueOf, withoutParentheses } from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import { variableType } from "./annotation.ts";

const isUntyped = (parameter: Node): boolean => {
  const declared = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  return !("typeAnnotation" in declared && declared.typeAnnotation);
};

/** Whether the expression holds a callback whose parameters get their types from around it. */
export function takesTypesFromContext(expression: Node | null): boolean {
  const node = expression && withoutParentheses(expression);
  switch (node?.type) {
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      if (node.typeParameters) return false;
      if (node.params.some(isUntyped)) return true;
      return !node.returnType && resultsOf(node.body).some(takesTypesFromContext);
    case "ObjectExpression":
      return node.properties.some((it) => "value" in it && takesTypesFromContext(it.value));
    case "ArrayExpression":
      return node.elements.some(takesTypesFromContext);
    case "ConditionalExpression":
      return takesTypesFromContext(node.consequent) || takesTypesFromContext(node.alternate);
    case "LogicalExpression":
      return takesTypesFromContext(node.left) || takesTypesFromContext(node.right);
    default:
      return false;
  }
}

const resultsOf = (body: Node | null): (Node | null)[] =>
  body?.type === "BlockStatement"
    ? body.body.map((it) => (it.type === "ReturnStatement" ? it.argument : null))
    : [body];

const valuesReturned = (fn: Fn): Node[] =>
  fn.results.map((result) => withoutParentheses(recordedValue(fn.layers, result)));

/** It is in a call's argument, or is what such a function returns. */
function isTypedByCall(fn: Fn): boolean {
  const { outerHolder, parent, node } = fn;
  if (node.returnType) return false;
  if (outerHolder.type === "CallExpression" || outerHolder.type === "NewExpression") {
    return !contains(outerHolder.callee, node.start);
  }
  const isResult = parent?.results.some((result) => contains(result, node.start));
  return isResult === true && isTypedByCall(parent!);
}

/** `((a, b?) => (b ? a + b : (c) => a + c)) as Overloads`: we would be held to all overloads at once. */
function isCastToOverloads(fn: Fn): boolean {
  const values = valuesReturned(fn);
  const isMixed = values.length > 1 || values[0]?.type === "ConditionalExpression";
  if (fn.node.returnType || !isMixed || !values.some(takesTypesFromContext)) return false;
  const around = pathTo(fn.holder, fn.node.start);
  const casts = around.slice(0, around.indexOf(fn.node));
  return casts.some(({ type }) => type === "TSAsExpression" || type === "TSTypeAssertion");
}

/**
 * `column({ sample: 1, format: () => (value) => … })`. The compiler waits with `format` until it
 * knows the type of `value`, but only if it can see that callback in the `return`.
 */
export function returnsUntypedCallback(source: Source, fn: Fn): boolean {
  if (!source.isTyped(fn.node) || fn.children.length === 0) return false;
  if (!isTypedByCall(fn)) return isCastToOverloads(fn);
  const waitsAnyway = fn.node.type !== "ArrowFunctionExpression" || fn.node.params.some(isUntyped);
  return valuesReturned(fn).some(
    (value) => (!waitsAnyway || value.type.includes("Function")) && takesTypesFromContext(value),
  );
}

/** Under `isolatedDeclarations`, the type of `() => "1.0"` is read off its one plain `return`. */
export function isDeclaredByResult(source: Source, fn: Fn): boolean {
  if (!source.file.isolatedDeclarations || !source.isTyped(fn.node)) return false;
  if (fn.parent || fn.node.returnType || fn.results.length !== 1) return false;
  if (fn.role === "constructor" || variableType(fn.outerHolder)) return false;
  if ("accessibility" in fn.holder && fn.holder.accessibility === "private") return false;
  if ("typeAnnotation" in fn.holder && fn.holder.typeAnnotation) return false;
  const owner = fn.name.split(".")[0].replace(/\W/g, "\\$&");
  const isNamedInTypes = new RegExp(`(?:typeof|extends|class|export const) ${owner}\\b`);
  return source.fact(exportedFunctions)(fn) || isNamedInTypes.test(source.text);
}

const LITERAL_PART = /^(?:(?:Object|Array|Parenthesized|ArrowFunction)Expression|Property)$/;

/** Whether a `@ts-expect-error` stands on a member of this literal, where a mismatch is reported. */
export function silencesMember(source: Source, value: Node): boolean {
  return source
    .commentsIn(value.start, value.end)
    .filter((comment) => comment.value.includes("@ts-"))
    .some(({ start }) => pathTo(value, start).every(({ type }) => LITERAL_PART.test(type)));
}

/**
 * `function a(x = b()) {}` and `function b(y = a()) {}`: the type of `x` is the result of `b`, so a
 * result that depends on `{ x }` depends on itself.
 */
export function isOnDefaultsCircle(source: Source, fn: Fn): boolean {
  if (fn.node.returnType || !fn.binding) return false;
  const defaults = fn.node.params.filter(
    (it) => it.type !== "Identifier" && isUntyped(it) && source.slice(it).includes("("),
  );
  if (defaults.length === 0) return false;
  const inferred = inferredBeside(source, fn);
  const texts = defaults.map((it) => source.slice(it));
  const seen = new Set<string>();
  for (const text of texts) {
    for (const [, name] of text.matchAll(/([\w$]+)\(/g)) {
      if (name === fn.binding) return true;
      if (!seen.has(name) && inferred.has(name)) texts.push(source.slice(inferred.get(name)!));
      seen.add(name);
    }
  }
  return false;
}

/** The functions without a return type that are declared around this one, by name. */
function inferredBeside(source: Source, fn: Fn): Map<string, Node> {
  const statements = pathTo(source.program, fn.node.start).flatMap((node): Node[] =>
    node.type === "Program" || node.type === "BlockStatement" ? node.body : [],
  );
  const found = new Map<string, Node>();
  for (const statement of statements) {
    const node = ("declaration" in statement && statement.declaration) || statement;
    const named = node.type === "VariableDeclaration" ? node.declarations : [node];
    for (const it of named) {
      const value = it.type === "VariableDeclarator" ? it.init && valueOf(it.init) : it;
      const isInferred = value && "params" in value && !("returnType" in value && value.returnType);
      if (isInferred && "id" in it && it.id?.type === "Identifier") found.set(it.id.name, value);
    }
  }
  return found;
}
