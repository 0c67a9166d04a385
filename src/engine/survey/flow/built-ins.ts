// How the standard library hands values on. Methods are known by name, whatever their object.
import { type Node, valueOf } from "../../syntax/ast.ts";
import type { Invocation } from "./bindings.ts";
import { ANY, ITEM } from "./keys.ts";
import { type Heap, isCollection, type Values } from "./heap.ts";
import type { Evaluator } from "./literals.ts";

/**
 * A call, as a rule sees it. These are methods, since V8 remembers the closure that a place has
 * called only once, and a closure would keep the file's tree from dying young.
 */
export class Operands {
  readonly heap: Heap;
  readonly #flow: Evaluator;
  readonly #callee: Node;
  readonly #arguments: readonly Node[];

  constructor(flow: Evaluator, call: Invocation) {
    this.heap = flow.heap;
    this.#flow = flow;
    this.#callee = valueOf(call.callee);
    this.#arguments = call.arguments;
  }

  /** The `a` of `a.b()`. */
  owner(): Values {
    const callee = this.#callee;
    return callee.type === "MemberExpression" ? this.#flow.of(callee.object) : this.heap.nothing;
  }

  argument(index: number): Values {
    const node = this.#arguments[index];
    return node ? this.#flow.of(node) : this.heap.nothing;
  }

  all(): Values {
    return this.#flow.either(this.#arguments);
  }

  /** What the function that is its first argument returns. */
  result(): Values {
    return this.heap.flatMap(this.argument(0), (value) => this.#flow.resultOf(value));
  }
}

type Rule = (call: Operands) => Values;

function table<Entry>(rows: Record<string, Entry>): Map<string | undefined, Entry> {
  return new Map(
    Object.entries(rows).flatMap(([names, entry]) =>
      names.split(" ").map((name): [string, Entry] => [name, entry]),
    ),
  );
}

const owner: Rule = (call) => call.owner();
const first: Rule = (call) => call.argument(0);
const all: Rule = (call) => call.all();
const result: Rule = (call) => call.result();
const element: Rule = (call) =>
  call.heap.flatMap(call.owner(), (it) =>
    isCollection(it) ? call.heap.get(it, ANY) : call.heap.nothing,
  );

/** A list of what a rule gives. */
const listOf =
  (rule: Rule, kind?: "map"): Rule =>
  (call) =>
    call.heap.listOf(() => rule(call), kind);

/** A list's items in place of the list. */
const flattened =
  (rule: Rule): Rule =>
  (call) => {
    const { heap } = call;
    const source = rule(call);
    return heap.union(
      () => source,
      () => heap.flatMap(source, (it) => (it.kind === "list" ? heap.get(it, ANY) : heap.nothing)),
    );
  };

const entries = (values: Rule): Rule => listOf((call) => call.heap.pairOf(() => values(call)));

const properties: Rule = (call) => call.heap.read(first(call), ANY);
const items: Rule = (call) => call.heap.read(first(call), ITEM);
const fromEntries: Rule = (call) => call.heap.read(items(call), "1");
const ownerAndAll: Rule = (call) =>
  call.heap.union(
    () => call.owner(),
    () => call.all(),
  );

/** What a call returns, by the whole name of its callee. */
export const FUNCTION_RESULTS = table<Rule>({
  "Object.freeze Object.seal Promise.resolve Promise.all": first,
  "Object.assign": all,
  "Object.values": listOf(properties),
  "Object.entries": entries(properties),
  "Object.fromEntries": (call) =>
    call.heap.make("object", (object) => call.heap.store(object, ANY, () => fromEntries(call))),
  "Array Array.of": listOf(all),
  "Set Array.from": listOf(items),
  "Map WeakMap": listOf(fromEntries, "map"),
});

/** What a method returns. */
export const METHOD_RESULTS = table<Rule>({
  "at find findLast pop shift get": element,
  "filter slice splice sort reverse toSorted toReversed values": listOf(element),
  entries: entries(element),
  flat: listOf(flattened(element)),
  concat: listOf(flattened(ownerAndAll)),
  map: listOf(result),
  flatMap: listOf(flattened(result)),
  "then reduce reduceRight": result,
  // Ours, so that a second run finds what the first did.
  "returns recur recurGeneric": first,
});

/** What a method gives to its callback: the index of the parameter, and the values. */
export const CALLBACK_ARGUMENTS = table<[number, Rule]>({
  "map flatMap forEach filter find findLast findIndex some every": [0, element],
  "reduce reduceRight": [1, element],
  then: [0, owner],
});

/** What a method puts into its object. */
export const STORED = table<Rule>({
  "push unshift splice add": all,
  set: (call) => call.argument(1),
});
