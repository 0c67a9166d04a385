// return fnwrap.recur(down)(n - 1);
//
// The compiler leaves `return down(…)` out when it infers the return type of `down`, but not once
// that call is inside a closure or another call: the type would depend on itself. `recur` gives the
// function back with the return type `never`, which adds nothing to the others.
import { type Call, isIdentifier, type Node, withoutParentheses } from "../syntax/ast.ts";
import { type Edit, enclose } from "../splice/edits.ts";
import type { Fn } from "../survey/fn.ts";
import type { Source } from "../syntax/source.ts";
import { cut } from "./layout.ts";

export function selfCalls(fn: Fn): Node[] {
  return fn.results.flatMap((result) => {
    let node = withoutParentheses(result);
    if (node.type === "AwaitExpression") node = withoutParentheses(node.argument);
    if (node.type !== "CallExpression") return [];
    const { callee } = node;
    return [fn.binding, fn.node.id?.name].some((name) => isIdentifier(callee, name))
      ? [callee]
      : [];
  });
}

export const addRecur = (callee: Node, runtime: string, isGeneric: boolean): Edit =>
  enclose(callee, `${runtime}.recur${isGeneric ? "Generic" : ""}(`, ")");

export function removeRecur(source: Source, call: Call): Edit[] {
  const [callee] = call.arguments;
  return [
    cut(source, { start: call.start, end: callee.start }),
    cut(source, { start: callee.end, end: call.end }),
  ];
}
