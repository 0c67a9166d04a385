import type { Handle } from "../forms/handle.ts";
import { recordedValue } from "../forms/in-place.ts";
import { selfCalls } from "../forms/recursion.ts";
import { type Fn, userStatements } from "../survey/fn.ts";
import { holdsRef, isUsedAsRef } from "../survey/refs.ts";
import { hookGiven, isRefName, rendersElements } from "../survey/react.ts";
import {
  boundNames,
  children,
  dottedName,
  type Node,
  pathTo,
  withoutParentheses,
} from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import { repeated, returnTypeOf, variableType } from "./typing/annotation.ts";
import { isDeclaredByResult } from "./typing/contextual.ts";
import { hasNoExpectedType, isTyped } from "./typing/inference.ts";

/** How the function gets a handle. Nothing if its types or the React Compiler would not have it. */
export function handleFor(source: Source, fn: Fn): Handle | undefined {
  if (fn.node.generator || fn.role === "constructor") return undefined;
  if (fn.layers.some(({ inner }) => inner)) return undefined;
  if (memoisesAlike(source, fn)) return undefined;
  const typed = isTyped(source);
  // The compiler may know that a `switch` covers every case, or that a call never returns.
  const trusts = typed && fn.results.length > 0 && fn.bareReturns === 0;
  const fallsOff = fn.node.body.type === "BlockStatement" && !allLeave(userStatements(fn), trusts);
  const withRefs = fn.results.filter((it) => holdsRef(source, fn, it));
  const handle = { type: "", fallsOff, withRefs, fresh: fn.node.params.flatMap(freshNames) };
  if (!typed) return handle;

  if (isDeclaredByResult(source, fn)) return undefined;
  if (!fn.node.returnType && selfCalls(fn).length > 0) return undefined;
  const results = fn.results
    .filter((it) => !withRefs.includes(it))
    .map((it) => recordedValue(fn.layers, it));
  const dependent = results.filter((it) => dependsOnContext(it, rendersElements(fn)));
  if (dependent.length === 0 || !expectsType(source, fn)) return handle;
  // An error inside such a result would be reported a second time, at the `return`.
  if (dependent.some((it) => source.slice(it).includes("@ts-"))) return undefined;
  const type = expectedType(source, fn);
  if (!type) return undefined;
  return { ...handle, type: withRefs.length > 0 ? `(${type}) | string` : type };
}

/**
 * With no hook between its two ends, the Compiler memoises a handle by the parameters. It then drops a
 * `useMemo` that has the same dependencies, and refuses the function for having lost it.
 */
function memoisesAlike(source: Source, fn: Fn): boolean {
  const lists = fn.children.flatMap((child) =>
    child.holder.type === "CallExpression" && /^use(?:Memo|Callback)$/.test(hookGiven(child) ?? "")
      ? child.holder.arguments.slice(1, 2).map((list) => children(list).map(dottedName))
      : [],
  );
  const passed = fn.parameters.filter((name) => !isRefName(name) && !isUsedAsRef(source, fn, name));
  if (!lists.some((list) => passed.every((name) => list.includes(name)))) return false;
  return !/\buse(?!Memo\b|Callback\b)(?:[A-Z0-9]\w*)?[(<]/.test(source.slice(fn.node.body));
}

/** `...rest` and `items = []` */
function freshNames(pattern: Node): string[] {
  if (pattern.type === "RestElement") return boundNames(pattern);
  if (pattern.type !== "AssignmentPattern") {
    return /Pattern$|^Property$/.test(pattern.type) ? children(pattern).flatMap(freshNames) : [];
  }
  const isPlain = /^(?:Literal|Identifier|UnaryExpression)$/.test(pattern.right.type);
  return isPlain ? freshNames(pattern.left) : boundNames(pattern.left);
}

/** `[a, b]` is a tuple, and `(x) => …` has a typed parameter, only where that is expected. */
function dependsOnContext(result: Node, isElement: boolean): boolean {
  const node = withoutParentheses(result);
  switch (node.type) {
    case "ConditionalExpression":
      return [node.consequent, node.alternate].some((it) => dependsOnContext(it, isElement));
    case "LogicalExpression":
    case "SequenceExpression":
    case "AwaitExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "ChainExpression":
      return children(node).some((it) => dependsOnContext(it, isElement));
    default:
      if (/^(?:Object|Function|ArrowFunction)Expression$/.test(node.type)) return true;
      return !isElement && /^(?:(?:Array|Call|New)Expression|TemplateLiteral)$/.test(node.type);
  }
}

function expectsType(source: Source, fn: Fn): boolean {
  const { holder, node } = fn;
  const path = pathTo(source.program, node.start);
  if (!source.isTyped(fn.node)) {
    const statement = path.findLast(({ type }) => /^(?:Export|VariableDeclaration)/.test(type));
    const starts = [node.start, statement?.start ?? node.start];
    return starts.some((at) => /@(?:returns?|type) \{/.test(source.commentBefore(at)?.value ?? ""));
  }
  if (node.returnType) return true;
  if (hookGiven(fn)?.endsWith("Effect") || holder.type === "ExportDefaultDeclaration") return false;
  if (hookGiven(fn) !== "useMemo" || holder.type !== "CallExpression")
    return !hasNoExpectedType(fn);
  const around = path[path.indexOf(holder) - 1];
  return Boolean(
    holder.typeArguments ?? (around.type !== "VariableDeclarator" || variableType(around)),
  );
}

/** What the function's results must be, where the source spells it out. */
function expectedType(source: Source, fn: Fn): string | undefined {
  if (!source.isTyped(fn.node)) return undefined;
  let type = returnTypeOf(fn) ?? typeFromHolder(source, fn);
  if (type && fn.node.async) {
    const isPromise = type.type === "TSTypeReference" && source.slice(type.typeName) === "Promise";
    type = isPromise && "typeArguments" in type ? type.typeArguments?.params[0] : undefined;
  }
  if (type?.type === "TSTypePredicate") return "unknown";
  return type && repeated(source, type);
}

function typeFromHolder(source: Source, fn: Fn): Node | undefined {
  const { holder } = fn;
  if (holder.type === "CallExpression" && hookGiven(fn) === "useMemo") {
    const path = pathTo(source.program, fn.node.start);
    return holder.typeArguments?.params[0] ?? variableType(path[path.indexOf(holder) - 1]);
  }
  const type = variableType(holder);
  if (type?.type !== "TSFunctionType" || type.typeParameters) return undefined;
  const result = type.returnType.typeAnnotation;
  // `typeof a` would name a parameter of the type, which the function may not have.
  return /\btypeof\b/.test(source.slice(result)) ? undefined : result;
}

/** Whether the statement after this one cannot be reached. */
function leaves(node: Node | null | undefined, trusts: boolean): boolean {
  switch (node?.type) {
    case "ReturnStatement":
    case "ThrowStatement":
      return true;
    case "BlockStatement":
      return allLeave(node.body, trusts);
    case "IfStatement":
      return leaves(node.consequent, trusts) && leaves(node.alternate, trusts);
    case "TryStatement":
      return (
        leaves(node.finalizer, false) ||
        (leaves(node.block, trusts) && (!node.handler || leaves(node.handler.body, trusts)))
      );
    case "SwitchStatement":
      return (
        (trusts || node.cases.some(({ test }) => !test)) &&
        allLeave(node.cases.at(-1)?.consequent ?? [], trusts) &&
        !breaksOut(node)
      );
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
      return (
        (!node.test || (node.test.type === "Literal" && node.test.value === true)) &&
        !breaksOut(node)
      );
    default:
      return false;
  }
}

function allLeave(statements: readonly Node[], trusts: boolean): boolean {
  const last = statements.at(-1);
  const isCall = last?.type === "ExpressionStatement" && last.expression.type === "CallExpression";
  return (trusts && isCall) || statements.some((it) => leaves(it, trusts));
}

const breaksOut = (node: Node): boolean =>
  children(node).some(
    (child) =>
      child.type === "BreakStatement" ||
      (/^(?:(?:Block|If|Try|Labeled)Statement|SwitchCase|CatchClause)$/.test(child.type) &&
        breaksOut(child)),
  );
