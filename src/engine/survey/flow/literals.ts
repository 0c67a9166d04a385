// What a list, an object, a function or a class holds when it is made.
import { boundNames, type Node, type NodeOf } from "../../syntax/ast.ts";
import { ANY, keyOf } from "./bindings.ts";
import type { Heap, Lazy, Value, Values } from "./heap.ts";

/** What this file needs of `Evaluator`. */
interface Evaluator {
  heap: Heap;
  of(expression: Node): Values;
  resultOf(value: Value): Values;
  argumentsOf(node: Node): Values;
}

export function listOf(flow: Evaluator, items: readonly (Node | null)[]): Values {
  return flow.heap.make("list", (list) => {
    let isPlaced = true;
    items.forEach((item, index) => {
      if (item?.type === "SpreadElement") isPlaced = false;
      if (item) flow.heap.store(list, isPlaced ? `${index}` : ANY, () => flow.of(item));
    });
  });
}

export function objectOf(flow: Evaluator, node: NodeOf<"ObjectExpression">): Values {
  return flow.heap.make("object", (object) => {
    for (const member of node.properties) {
      if (member.type === "Property") storeMember(flow, object, member);
      else flow.heap.inherit(object, () => flow.of(member.argument));
    }
  });
}

export function functionOf(flow: Evaluator, node: Node): Values {
  const { heap } = flow;
  const prototype: Lazy = () =>
    heap.make("instance", (it) => heap.store(it, "constructor", () => flow.of(node), true));
  return heap.make("function", (it) => heap.store(it, "prototype", prototype, true), node, flow);
}

export function classOf(
  flow: Evaluator,
  node: NodeOf<"ClassDeclaration" | "ClassExpression">,
): Values {
  const { heap } = flow;
  const parent: Lazy = () => (node.superClass ? flow.of(node.superClass) : heap.nothing);
  const storeMembers = (value: Value, isStatic: boolean): void => {
    heap.inherit(value, isStatic ? parent : () => heap.read(parent(), "prototype"));
    for (const member of node.body.body)
      if ("key" in member && member.static === isStatic) storeMember(flow, value, member);
  };
  const build = (value: Value): void => {
    storeMembers(value, true);
    heap.store(
      value,
      "prototype",
      () => heap.make("instance", (it) => storeMembers(it, false)),
      true,
    );
  };
  return heap.make("class", build, node);
}

type Member = Node & { key: Node; computed: boolean; value: Node | null; kind?: string };

function storeMember(flow: Evaluator, owner: Value, member: Member): void {
  const { heap } = flow;
  const { value, kind } = member;
  if (!value || kind === "set") return;
  const source: Lazy = () =>
    kind === "get" ? heap.flatMap(flow.of(value), (it) => flow.resultOf(it)) : flow.of(value);
  heap.store(owner, keyOf(member.key, member.computed), source, member.type === "MethodDefinition");
  if (kind !== "constructor" || value.type !== "FunctionExpression") return;
  // constructor(private task: Task) {}
  value.params.forEach((parameter, index) => {
    if (parameter.type !== "TSParameterProperty") return;
    const [name] = boundNames(parameter);
    heap.store(owner, name, () => heap.read(flow.argumentsOf(value), `${index}`));
  });
}
