// All closures of a scope share one record of the variables that any of them uses. So what our
// closure uses lives as long as a callback that the function hands out:
//
//     function counter(rows) { const n = rows.length; return () => n; }   // must not keep `rows`
import { isCode } from "../forms/runtime-call.ts";
import type { CallLayer } from "../layer.ts";
import type { Fn } from "../survey/fn.ts";
import {
  calleeName,
  contains,
  dottedName,
  isIdentifier,
  type Node,
  valueOf,
} from "../syntax/ast.ts";
import { occurrences, uses } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { ownUses } from "./receiver.ts";
import { isCalledAtOnce } from "./typing/inference.ts";

export interface Kept {
  parameters: readonly string[];
  /** `this`, or `arguments`. */
  receiver: boolean;
}

const CALLS_BACK_AT_ONCE =
  /^(?:map|flatMap|filter|forEach|find(?:Last)?(?:Index)?|some|every|reduce(?:Right)?|sort|toSorted|replace(?:All)?)$/;

/** A parameter that is declared as a number or a boolean holds no memory. */
const SMALL = /^[\w$]+\??(?:: (?:number|boolean)(?: =.*)?| = (?:-?[\d.]+|true|false))$/;

function declarationOf(source: Source, { node }: Fn, name: string): string {
  const parameter = node.params.find((it) => isIdentifier("left" in it ? it.left : it, name));
  return parameter ? source.slice(parameter) : "";
}

function mayOutliveParent(fn: Fn): boolean {
  const { holder, node } = fn;
  const isBrief =
    isCalledAtOnce(fn) ||
    (holder.type === "CallExpression" &&
      holder.callee.type === "MemberExpression" &&
      CALLS_BACK_AT_ONCE.test(calleeName(holder.callee) ?? ""));
  return !isBrief || node.async || node.generator || fn.children.some(mayOutliveParent);
}

/** What a closure around the body would keep alive, and the function as written does not. */
export function keptByClosure(
  source: Source,
  fn: Fn,
  layers: readonly CallLayer[],
  released: readonly string[],
): Kept {
  if (!fn.children.some(mayOutliveParent)) return { parameters: released, receiver: false };
  const parameters = fn.parameters.filter(
    (name) =>
      !SMALL.test(declarationOf(source, fn, name)) &&
      !isCaptured(source, fn, name) &&
      uses(source, name, fn.node, undefined, fn.node.body) &&
      // `--post` and `--if` must go on seeing what the body assigns.
      !(fn.reassigned.includes(name) && layers.some((layer) => codeOf(layer).includes(name))),
  );
  return { parameters, receiver: keepsReceiver(source, fn) };
}

const codeOf = ({ post, options }: CallLayer): string[] =>
  [post, ...Object.values(options)].flatMap((value) =>
    value !== undefined && isCode(value) ? value.code.split(/[^\w$]+/) : [],
  );

const isCaptured = (source: Source, { node, children }: Fn, name: string): boolean =>
  children.some(
    (child) =>
      child.node.start >= node.body.start && uses(source, name, node, undefined, child.node),
  );

const RECEIVERS = [["this", "super"], ["arguments"]];

/** Whether the body uses `this` or `arguments`, and no arrow of the user's has captured it already. */
function keepsReceiver(source: Source, fn: Fn): boolean {
  if (fn.node.type === "ArrowFunctionExpression") return false;
  return RECEIVERS.some((words) => {
    const places = words.flatMap((word) => ownUses(source, fn, word));
    const isInChild = ({ start }: Node): boolean =>
      fn.children.some(({ node }) => contains(node, start));
    return places.length > 0 && !places.some(isInChild);
  });
}

/** The `rows` of `rows = null; await next();`. What a callback uses is held as written, too. */
export function releasedParameters(source: Source, fn: Fn): string[] {
  if (!fn.node.async && !fn.node.generator) return [];
  return fn.reassigned.filter((name) => {
    const head = declarationOf(source, fn, name);
    if (SMALL.test(head)) return false;
    // `name = name.trim()` frees little, and is common.
    const isText =
      /^[\w$]+\??(?:: string(?: \| (?:number|null|undefined))*$|(?:: string)? = ["'])/.test(head);
    const paths = occurrences(source, name, fn.node.body);
    return paths.some((path) => replacesValue(path, isText)) && !isCaptured(source, fn, name);
  });
}

/** `a = b`, but not `a += 1` or `a = a || {}`. */
function replacesValue(path: readonly Node[], onlyByLiteral: boolean): boolean {
  const [parent, target] = path.slice(-2);
  if (parent.type !== "AssignmentExpression" || parent.left !== target) return false;
  const value = valueOf(parent.right);
  if (onlyByLiteral && value.type !== "Literal" && !isIdentifier(value, "undefined")) return false;
  const isDefault =
    value.type === "LogicalExpression" && isIdentifier(value.left, dottedName(target));
  return parent.operator === "=" && !isDefault;
}
