// Which functions without a name `--reach all` takes, and what it calls them.
import {
  calleeName,
  contains,
  dottedName,
  type FunctionNode,
  isTransparent,
  type Node,
} from "../syntax/ast.ts";
import type { Fn } from "./fn.ts";
import { fileName, givenName, isDefaultExport, type Path } from "./given-name.ts";
import { handlerName } from "./handlers.ts";
import type { Source } from "../syntax/source.ts";

/** A whole name, or the `useEffect` of `Cart/useEffect`. */
export type Purpose = { name: string } | { use: string };

const anyOf = (words: string): RegExp =>
  new RegExp(`^(?:${words.trim().split(/\s+/).join("|").replaceAll("$", "\\$")})$`);

/** Their callbacks are steps of the expression around them, in libraries as in the language. */
const PLAIN = anyOf(`
  map flatMap filter forEach each reduce reduceRight find findIndex findLast findLastIndex some every
  sort toSorted from fromAsync replace replaceAll then catch finally try Promise stringify parse
  getOrInsertComputed mapValues mapKeys reject partition times (?:take|drop)(?:Right)?While
  (?:group|sort|order|key|uniq|unique|count|sum|min|max|pick|omit)By`);

/** They call back later. Their result is only a way to stop them, so its name would mislead. */
const SCHEDULES = anyOf(`
  use\\w*Effect watch watch\\w*Effect $watch $effect effect create\\w*Effect autorun reaction
  on[A-Z]\\w* (?:before|after)(?:Update|Navigate|Resolve|Each) afterNextRender subscribe listen
  setTimeout setInterval setImmediate queueMicrotask nextTick $nextTick startTransition
  requestAnimationFrame requestIdleCallback \\w+Observer`);

const COMPONENT_MAKERS = "memo forwardRef observer";
const MAKES_COMPONENT = anyOf(COMPONENT_MAKERS);

/** Taken even when their result has no name: hooks, state updaters, wrappers and servers. */
const CALLS_BACK = anyOf(`
  use[A-Z]\\w* set set[A-Z]\\w* $patch computed debounce throttle lazy defineAsyncComponent
  ${COMPONENT_MAKERS} createServer serve action register addCase addMatcher transaction $transaction`);

const CLEANS_UP = /\/(?:\w*[eE]ffect|\$effect(?:\.\w+)?|onMount)$/;

/** Angular's and Nest's `forwardRef(() => Service)` is no component, and a compiler reads it. */
const isForwardReference = (node: FunctionNode, callee: string | undefined): boolean =>
  callee === "forwardRef" && node.params.length === 0 && dottedName(node.body) !== undefined;

export function isGivenAsComponent(node: FunctionNode, holder: Node): boolean {
  if (holder.type !== "CallExpression") return false;
  const callee = calleeName(holder.callee);
  if (!MAKES_COMPONENT.test(callee ?? "") || isForwardReference(node, callee)) return false;
  // The second argument of `memo` compares props.
  return holder.arguments.length > 0 && contains(holder.arguments[0], node.start);
}

/** `await x`, `x ?? y` and `a ? x : y` may all have the value of `x`. */
const passesOn = (node: Node): boolean =>
  isTransparent(node) ||
  node.type === "AwaitExpression" ||
  node.type === "LogicalExpression" ||
  node.type === "ConditionalExpression";

/** `$effect.pre` keeps its first part. */
function nameOfCallee(callee: Node): string {
  const isRune = callee.type === "MemberExpression" && dottedName(callee.object) === "$effect";
  return (isRune ? dottedName(callee) : calleeName(callee)) ?? "";
}

/** Follows the function outwards from `path[index]`, through the calls that it is given to. */
export function nameByPurpose(
  source: Source,
  node: FunctionNode,
  path: Path,
  index: number,
  parent: Fn | undefined,
): Purpose | undefined {
  // Fast Refresh drops a component's state when the text of its initial value changes.
  const given = path[index];
  if (given.type === "CallExpression" && calleeName(given.callee) === "useState") return undefined;
  /** The innermost of those calls. */
  let first: string | undefined;
  let fallback: Purpose | undefined;
  /** In `string().refine(…).optional()` the name is that of more than the function. */
  let isChained = false;
  let isListed = false;
  for (let value: Node = node; ; value = path[index--]) {
    const holder = path[index];
    if (passesOn(holder)) continue;
    if (holder.type === "ArrayExpression") {
      isListed = true;
    } else if (holder.type === "MemberExpression") {
      if (first === undefined) return undefined;
      isChained = true;
    } else if (holder.type !== "CallExpression" && holder.type !== "NewExpression") {
      if (isListed) return fallback;
      const found = nameByHolder(source, path, index, value);
      if (found) return isChained && "name" in found ? { name: `${found.name}/${first}` } : found;
      return first === undefined ? returned(holder, value, parent) : fallback;
    } else if (holder.callee.end > node.start) {
      // A function that is called where it stands is a block of its owner.
      if (first === undefined) return undefined;
    } else {
      const callee = nameOfCallee(holder.callee);
      if (PLAIN.test(callee) || isForwardReference(node, callee)) return fallback;
      const name =
        holder.type === "CallExpression" &&
        !isChained &&
        handlerName(source, holder, callee, node.start);
      if (name) return { name };
      if (SCHEDULES.test(callee.split(".")[0])) return fallback ?? { use: callee };
      if (MAKES_COMPONENT.test(callee) && holder.arguments[0].end < node.end) isChained = true;
      if (CALLS_BACK.test(callee)) fallback ??= { use: callee };
      first ??= callee || "anonymous";
    }
  }
}

function nameByHolder(source: Source, path: Path, index: number, value: Node): Purpose | undefined {
  const holder = path[index];
  if (holder.type === "JSXExpressionContainer") {
    const around = path[index - 1];
    if (around.type === "JSXAttribute") return { use: source.slice(around.name) };
    // <Form>{(fields) => …}</Form>
    return around.type === "JSXElement"
      ? { use: source.slice(around.openingElement.name) }
      : undefined;
  }
  const name = isDefaultExport(holder) ? fileName(source) : givenName(source, path, index, value);
  return name === undefined ? undefined : { name };
}

function returned(holder: Node, value: Node, parent: Fn | undefined): Purpose | undefined {
  if (!parent) return undefined;
  // An arrow here may be the closure of a wrapper.
  const isBody = holder.type === "ArrowFunctionExpression" && holder.body.end >= value.end;
  if (holder.type !== "ReturnStatement" && !isBody) return undefined;
  return { name: `${parent.name}/${CLEANS_UP.test(parent.name) ? "cleanup" : "return"}` };
}
