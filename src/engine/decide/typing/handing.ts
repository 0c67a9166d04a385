// A closure that takes `({ a })` sees the type of `a`, but not how `a` was declared. These are the
// cases in which the compiler goes by the declaration.
import type { Fn } from "../../survey/fn.ts";
import { boundNames, type Node } from "../../syntax/ast.ts";
import { mentions, wordsIn } from "../../syntax/scope.ts";
import type { Source } from "../../syntax/source.ts";
import { isTyped } from "./inference.ts";

const ENDS_OR_ASSERTS =
  /throw|fail|assert|abort|exit|err|raise|invariant|ensure|expect|check|valid|verif|require|redirect|found|skip|panic|die|fatal|never|unreach|bail/i;

/** What follows the first name of a callee: the `.throw(` of `ctx.throw(404)`. */
const REST_OF_CALLEE = /(?:\.#?[\w$]+)*(?=[(<])/y;
const STARTS_STATEMENT = /(?<=(?:^|[;{)]|\belse|:)[ \t]*)/my;

/** `ctx.throw(404);` narrows what follows only if `ctx` has a written type. */
function steersTypes(source: Source, fn: Fn, root: string): boolean {
  const body = source.slice(fn.node.body);
  for (let at = body.indexOf(root); at >= 0; at = body.indexOf(root, at + 1)) {
    STARTS_STATEMENT.lastIndex = at;
    REST_OF_CALLEE.lastIndex = at + root.length;
    const rest = STARTS_STATEMENT.test(body) && REST_OF_CALLEE.exec(body);
    if (rest && endsOrAsserts(source, root + rest[0])) return true;
  }
  return false;
}

function endsOrAsserts(source: Source, callee: string): boolean {
  if (ENDS_OR_ASSERTS.test(callee)) return true;
  if (!source.fact(declaresEnding)) return false;
  const name = literally(callee.split(".").at(-1)!);
  const declared = `${name}\\??(?:: )?(?:<.*>)?\\([^;{]*?\\)(?::| =>) (?:never|asserts)\\b`;
  return new RegExp(declared).test(source.text);
}

const declaresEnding = ({ text }: Source): boolean => /\)(?::| =>) (?:never|asserts)\b/.test(text);

const literally = (name: string): string => name.replaceAll("$", "\\$");

/** In `({ kind, payload }: Action)`, a test of `kind` narrows `payload`. */
function narrowsSiblings(source: Source, fn: Fn, parameter: Node): boolean {
  const names = boundNames(parameter).map(literally).join("|");
  if (!names.includes("|")) return false;
  const tested = `\\b(?:${names})\\s*(?:[!=]==?|&&|\\|\\||\\?\\s)|(?:(?:if|switch|while) ?\\(|[=&|!]\\s*)(?:${names})\\s*[)&|]`;
  return new RegExp(tested).test(source.slice(fn.node.body));
}

export function canHand(source: Source, fn: Fn, name: string): boolean {
  if (!isTyped(source)) return true;
  const parameter = fn.node.params.find((it) => boundNames(it).includes(name))!;
  // `a: T | undefined = 1` is a `T` at first, and may be set to `undefined` later.
  if (parameter.type !== "Identifier" && fn.reassigned.includes(name)) return false;
  if (parameter.type !== "Identifier" && narrowsSiblings(source, fn, parameter)) return false;
  return fn.node.body.type !== "BlockStatement" || !steersTypes(source, fn, name);
}

/** Whether the closure can be a `function`. In checked JavaScript, that would be a constructor. */
export function canHandThis(source: Source, fn: Fn): boolean {
  const { body } = fn.node;
  if (/\bsuper\b|\bnew\.target\b/.test(source.slice(body))) return false;
  if (mentions(source, "arguments", body) || mentions(source, "eval", body)) return false;
  if (!isTyped(source)) return true;
  return source.isTyped(fn.node) && !namesThisType(source, fn) && !steersTypes(source, fn, "this");
}

/** The type `this` exists in a class's members, and in no `function` inside them. */
function namesThisType(source: Source, { node }: Fn): boolean {
  return wordsIn(source, "this", node).some((path) => path.at(-1)!.type === "TSThisType");
}
