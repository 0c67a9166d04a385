// What a list, an object, a function or a class holds when it is made.
import { boundNames, type Node, type NodeOf } from "../../syntax/ast.ts";
import { ANY, keyOf } from "./keys.ts";
import type { Heap, Lazy, Value, Values } from "./heap.ts";

/** What literals and built-ins need of `Evaluator`. */
export interface Evaluator {
  heap: Heap;
  either(expressions: readonly Node[]): Values;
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

type Class = NodeOf<"ClassDeclaration" | "ClassExpression">;

export function classOf(flow: Evaluator, node: Class): Values {
  const { heap } = flow;
  const prototype: Lazy = () => heap.make("instance", (it) => storeMembers(flow, it, node));
  const build = (value: Value): void => {
    storeMembers(flow, value, node);
    heap.store(value, "prototype", prototype, true);
  };
  return heap.make("class", build, node);
}

/** The static members into a class, and the others into its instance. */
function storeMembers(flow: Evaluator, owner: Value, { superClass, body }: Class): void {
  const { heap } = flow;
  const isStatic = owner.kind === "class";
  if (superClass) {
    heap.inherit(owner, () =>
      isStatic ? flow.of(superClass) : heap.read(flow.of(superClass), "prototype"),
    );
  }
  for (const member of body.body)
    if ("key" in member && member.static === isStatic) storeMember(flow, owner, member);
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
