import type { Node } from "../syntax/ast.ts";
import { withinDepth } from "../syntax/parse.ts";
import type { BarrierUse } from "./barriers.ts";
import { ANY } from "./flow/keys.ts";
import { Flow } from "./flow/flow.ts";
import type { Heap, Value, Values } from "./flow/heap.ts";
import type { Barrier, Fn } from "./fn.ts";
import type { Survey } from "./survey.ts";

/**
 * Puts behind its barrier each function that may reach a use. This is apart from the walk, since
 * only a function that is about to be wrapped, or whose wrapper is checked, needs it.
 */
export function markBarriers(survey: Survey): void {
  const { source, functions, barrierUses } = survey;
  if (barrierUses.length === 0) return;
  survey.barrierUses = [];
  const byNode = new Map<Node | undefined, Fn>(functions.map((fn) => [fn.node, fn]));
  const flow = withinDepth(source.file.path, () => new Flow(source, byNode));
  const { heap } = flow;
  // Most are numbers, strings or imports, and then the file's stores and calls need not be followed.
  const mayHoldFunction = ({ value }: BarrierUse): boolean => flow.of(value) !== heap.nothing;
  if (!withinDepth(source.file.path, () => barrierUses.some(mayHoldFunction))) return;
  // chrome.scripting.executeScript({ func })
  const keys = source.text.includes("executeScript") ? ["func", "function"] : [];
  const reached = new Map<Barrier, Values>();
  for (const { value, barrier } of barrierUses) {
    if (!reached.has(barrier)) reached.set(barrier, withContents(heap, keys));
    heap.feed(reached.get(barrier)!, () => flow.of(value));
  }
  withinDepth(source.file.path, () => flow.solve());

  for (const [barrier, { values }] of reached) {
    for (const value of values ?? []) {
      if (barrier === "as-text" && hasOwnText(heap, value)) continue;
      for (const part of partsOf(value)) {
        const fn = byNode.get(part);
        if (fn) fn.barrier ??= barrier;
      }
    }
  }
}

/** A cell that also gets the items of its lists, and these properties of its objects. */
function withContents(heap: Heap, keys: readonly string[]): Values {
  const cell = heap.cell();
  heap.watch(cell, (value) => {
    if (value.kind === "list") heap.feed(cell, () => heap.get(value, ANY));
    else if (value.kind === "class") heap.watch(heap.get(value, "toString"), () => {});
    else for (const key of keys) heap.feed(cell, () => heap.get(value, key));
  });
  return cell;
}

/** A class with a static `toString`, which may be inherited, does not show its source. */
const hasOwnText = (heap: Heap, value: Value): boolean =>
  value.kind === "class" && heap.get(value, "toString").values !== undefined;

/** A function, or the members of a class. */
function partsOf({ node }: Value): (Node | undefined)[] {
  if (node?.type !== "ClassDeclaration" && node?.type !== "ClassExpression") return [node];
  return node.body.body.map((member) => ("value" in member && member.value) || undefined);
}
