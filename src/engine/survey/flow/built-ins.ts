// How the standard library hands values on. Methods are known by name, whatever their object.
import { ANY, ITEM } from "./bindings.ts";
import { type Heap, isCollection, type Lazy, type Values } from "./heap.ts";

/** A call, as a rule sees it. */
export interface Operands {
  heap: Heap;
  /** The `a` of `a.b()`. */
  owner: Lazy;
  argument(index: number): Values;
  all: Lazy;
  /** What the function at this index returns. */
  resultOf(index: number): Values;
}

type Rule = (call: Operands) => Values;

function table<Entry>(rows: Record<string, Entry>): Map<string | undefined, Entry> {
  return new Map(
    Object.entries(rows).flatMap(([names, entry]) =>
      names.split(" ").map((name): [string, Entry] => [name, entry]),
    ),
  );
}

const element: Rule = ({ heap, owner }) =>
  heap.flatMap(owner(), (it) => (isCollection(it) ? heap.get(it, ANY) : heap.nothing));
const first: Rule = ({ argument }) => argument(0);

/** A list's items in place of the list. */
const flattened = (heap: Heap, source: Values): Values =>
  heap.union(
    () => source,
    () => heap.flatMap(source, (it) => (it.kind === "list" ? heap.get(it, ANY) : heap.nothing)),
  );

const entries = (heap: Heap, values: Lazy): Values => heap.listOf(() => heap.pairOf(values));

const fromEntries = ({ heap, argument }: Operands): Values =>
  heap.read(heap.read(argument(0), ITEM), "1");

/** What a call returns, by the whole name of its callee. */
export const FUNCTION_RESULTS = table<Rule>({
  "Object.freeze Object.seal Promise.resolve Promise.all": first,
  "Object.assign": ({ all }) => all(),
  "Object.values": ({ heap, argument }) => heap.listOf(() => heap.read(argument(0), ANY)),
  "Object.entries": ({ heap, argument }) => entries(heap, () => heap.read(argument(0), ANY)),
  "Object.fromEntries": (call) =>
    call.heap.make("object", (object) => call.heap.store(object, ANY, () => fromEntries(call))),
  "Array Array.of": ({ heap, all }) => heap.listOf(all),
  "Set Array.from": ({ heap, argument }) => heap.listOf(() => heap.read(argument(0), ITEM)),
  "Map WeakMap": (call) => call.heap.listOf(() => fromEntries(call), "map"),
});

/** What a method returns. */
export const METHOD_RESULTS = table<Rule>({
  "at find findLast pop shift get": element,
  "filter slice splice sort reverse toSorted toReversed values": (call) =>
    call.heap.listOf(() => element(call)),
  entries: (call) => entries(call.heap, () => element(call)),
  flat: (call) => call.heap.listOf(() => flattened(call.heap, element(call))),
  concat: ({ heap, owner, all }) => heap.listOf(() => flattened(heap, heap.union(owner, all))),
  map: ({ heap, resultOf }) => heap.listOf(() => resultOf(0)),
  flatMap: ({ heap, resultOf }) => heap.listOf(() => flattened(heap, resultOf(0))),
  "then reduce reduceRight": ({ resultOf }) => resultOf(0),
  // Ours, so that a second run finds what the first did.
  "returns recur recurGeneric": first,
});

/** What a method gives to its callback: the index of the parameter, and the values. */
export const CALLBACK_ARGUMENTS = table<[number, Rule]>({
  "map flatMap forEach filter find findLast findIndex some every": [0, element],
  "reduce reduceRight": [1, element],
  then: [0, ({ owner }) => owner()],
});

/** What a method puts into its object. */
export const STORED = table<Rule>({
  "push unshift splice add": ({ all }) => all(),
  set: ({ argument }) => argument(1),
});
