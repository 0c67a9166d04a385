// async function load(id) { return fnwrap.trace("load", { id }, () => await get(id)); }
//
// A function that gained or lost its `async` or `*` around our closure does not parse, and will once
// the closure is off. Only such faults are let through.
import type { OxcError } from "oxc-parser";
import { findRuntimeImport } from "../imports/imports.ts";
import { type FunctionNode, type Node, pathTo, withoutParentheses } from "../syntax/ast.ts";
import type { ParsedComponent } from "../syntax/component/scripts.ts";
import type { Parsed } from "../syntax/oxc/index.ts";
import type { Source } from "../syntax/source.ts";
import { asRuntimeCall } from "./read-call.ts";

const positionOf = (fault: OxcError): number => fault.labels[0]?.start ?? 0;

const isFunction = (node: Node): node is FunctionNode =>
  /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression)$/.test(node.type);

/** Whether the `await` or `yield` here is at odds only with a closure of ours. */
function isOutgrown(source: Source, runtime: string | undefined, position: number): boolean {
  const word = /^(?:await|yield)\b/.exec(source.text.slice(position, position + 6))?.[0];
  if (!word) return false;
  const path = pathTo(source.program, position);
  const last = path.at(-1)!;
  if (last.type === "AwaitExpression") {
    const call = asRuntimeCall(withoutParentheses(last.argument), runtime);
    if (call?.suffix === "Async") return true;
  }
  const isOurs = (index: number): boolean =>
    asRuntimeCall(path[index - 1], runtime)?.node.arguments[2] === path[index];
  const owner = path.findLastIndex((node, index) => isFunction(node) && !isOurs(index));
  if (owner < 0 || owner === path.findLastIndex(isFunction)) return false;
  const { async, generator } = path[owner] as FunctionNode;
  return word === "await" ? async : generator;
}

/** The last `await` or `yield` that starts no later than `position`. */
const keywordBefore = (text: string, position: number): number =>
  Math.max(text.lastIndexOf("await", position), text.lastIndexOf("yield", position));

/** `yield { a }` stops the parser, and `void  { a }` has all its parts in the same places. */
function masked(text: string, at: number): string {
  const [keyword] = /^\w{5}(?:\s*\*)?/.exec(text.slice(at))!;
  return text.slice(0, at) + "void".padEnd(keyword.length) + text.slice(at + keyword.length);
}

/** The parser gives no statements for a script that it could not get through. */
function hasStopped({ program, scripts, errors }: ParsedComponent): boolean {
  const at = positionOf(errors.at(-1)!);
  return (scripts?.find(({ end }) => at <= end)?.program ?? program).body.length === 0;
}

/** The tree without those faults, if the text has any. `parse` gives a tree with only its faults. */
export function readOutgrown(
  text: string,
  parse: (text: string) => Parsed,
  toSource: (parsed: Parsed) => Source,
): Parsed | undefined {
  const masks: number[] = [];
  let parsed = parse(text);
  while (parsed.errors.length > 0 && hasStopped(parsed)) {
    const at = keywordBefore(text, positionOf(parsed.errors.at(-1)!));
    if (at <= (masks.at(-1) ?? -1)) return undefined;
    masks.push(at);
    parsed = parse((text = masked(text, at)));
  }
  const source = toSource(parsed);
  const runtime = findRuntimeImport(source)?.name;
  if (!runtime || !masks.every((at) => isOutgrown(source, runtime, at))) return undefined;
  const errors = parsed.errors.filter((fault) => !isOutgrown(source, runtime, positionOf(fault)));
  return { ...parsed, errors };
}
