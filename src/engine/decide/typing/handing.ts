// A closure that takes `({ a })` sees the type of `a`, but not how `a` was declared. These are the
// cases in which the compiler goes by the declaration.
import type { Fn } from "../../survey/fn.ts";
import { boundNames, type Node } from "../../syntax/ast.ts";
import { mentions, wordsIn } from "../../syntax/scope.ts";
import type { Source } from "../../syntax/source.ts";
import { isTyped } from "./inference.ts";

const ENDS_OR_ASSERTS =
  /throw|fail|assert|abort|exit|err|raise|invariant|ensure|expect|check|valid|verif|require|redirect|found|skip|panic|die|fatal|never|unreach|bail/i;

/** `ctx.throw(404);` narrows what follows only if `ctx` has a written type. */
function steersTypes(source: Source, fn: Fn, root: string): boolean {
  const body = source.slice(fn.node.body);
  const statement = new RegExp(
    `(?:^|[;{)]|\\belse|:)[ \\t]*(${literally(root)}(?:\\.#?[\\w$]+)*)[(<]`,
    "gm",
  );
  return [...body.matchAll(statement)].some(([, callee]) => {
    if (ENDS_OR_ASSERTS.test(callee)) return true;
    const name = literally(callee.split(".").at(-1)!);
    if (!/\bnever\b|\basserts\b/.test(source.text)) return false;
    const declared = `${name}\\??(?:: )?(?:<.*>)?\\([^;{]*?\\)(?::| =>) (?:never|asserts)\\b`;
    return new RegExp(declared).test(source.text);
  });
}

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
  return [...wordsIn(source, "this", node)].some((path) => path.at(-1)!.type === "TSThisType");
}
