// Which of a file's functions an expression may be. The order of statements is ignored, and only
// what a question depends on is worked out.
import { dottedName, type Node, valueOf } from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import type { Fn } from "../fn.ts";
import { ANY, Bindings, isPlain, type Key, keyOf, methodOf } from "./bindings.ts";
import { CALLBACK_ARGUMENTS, STORED } from "./built-ins.ts";
import { Evaluator, type FileFacts } from "./evaluator.ts";
import { Heap, isCollection, type Lazy, type Values } from "./heap.ts";

/**
 * Keeps the time in step with the file's size. Most files need under 2,000 steps. In those that need
 * far more, generic helpers make everything seem to reach everything.
 */
const STEPS_PER_CHARACTER = 0.1;
const STEPS_AT_LEAST = 10_000;

/** The `a` of `a.b[c]`. */
function rootName(expression: Node): string | undefined {
  const node = valueOf(expression);
  return node.type === "MemberExpression" ? rootName(node.object) : dottedName(node);
}

export class Flow implements FileFacts {
  readonly heap: Heap;
  readonly bindings: Bindings;
  readonly functions: ReadonlyMap<Node | undefined, Fn>;
  readonly owners: ReadonlySet<string | undefined>;
  readonly #evaluator: Evaluator;
  readonly #calls = new Map<Node | undefined, Values>();
  #isConnected = false;

  constructor(source: Source, functions: ReadonlyMap<Node | undefined, Fn>) {
    const limit = STEPS_AT_LEAST + source.text.length * STEPS_PER_CHARACTER;
    // Not `heap.beforeReading = () => …`: V8 takes such a closure to be old, and so keeps the tree.
    this.heap = new Heap(limit, () => this.#connectStores());
    this.bindings = new Bindings(source.program);
    this.functions = functions;
    const { stores, calls } = this.bindings;
    const storing = calls.filter((call) => STORED.has(methodOf(call)));
    const targets = [...stores.map(({ target }) => target), ...storing.map(({ callee }) => callee)];
    this.owners = new Set(targets.map(rootName)).add("exports");
    this.#evaluator = new Evaluator(this);
  }

  of(expression: Node): Values {
    return this.#evaluator.of(expression);
  }

  argumentsOf(node: Node | undefined): Values {
    if (!this.#isConnected) this.#connectCalls();
    if (!this.#calls.has(node)) this.#calls.set(node, this.heap.cell());
    return this.#calls.get(node)!;
  }

  #connectCalls(): void {
    this.#isConnected = true;
    const { heap } = this;
    const connect = (callees: Values, list: Lazy): void =>
      heap.watch(callees, ({ node }) => node && heap.feed(this.argumentsOf(node), list));
    for (const call of this.bindings.calls) {
      const callees = this.#evaluator.callees(call);
      if (callees !== heap.nothing) connect(callees, () => this.#evaluator.given(call));
      const callback = CALLBACK_ARGUMENTS.get(methodOf(call));
      if (!callback) continue;
      const [index, rule] = callback;
      const passed: Lazy = () => rule(this.#evaluator.operands(call));
      connect(this.of(call.arguments[0]), () =>
        heap.make("list", (it) => heap.store(it, `${index}`, passed)),
      );
    }
  }

  #connectStores(): void {
    const { heap } = this;
    const owners = new Set<Values>();
    const store = (object: Node, key: Key, source: Lazy, kind: "object" | "list"): void => {
      const owner = this.of(object);
      if (owner === heap.nothing) return;
      // In `app.render = f`, `app` may come from another file.
      if (!owners.has(owner)) heap.feed(owner, () => heap.make(kind));
      owners.add(owner);
      // As with a class's methods, `this[key]` is hardly what `Reply.prototype.send = f` stored.
      const isMethod = key !== ANY && /\.prototype$/.test(dottedName(object) ?? "");
      heap.watch(owner, (value) => {
        if (kind === "object" || isCollection(value)) heap.store(value, key, source, isMethod);
      });
    };
    for (const { target, origin } of this.bindings.stores) {
      if (isPlain(origin.node)) continue;
      const source: Lazy = () => this.#evaluator.from(origin);
      if (dottedName(target) === "module.exports") heap.feed(this.of(target), source);
      else store(target.object, keyOf(target.property, target.computed), source, "object");
    }
    for (const call of this.bindings.calls) {
      const rule = STORED.get(methodOf(call));
      const callee = valueOf(call.callee);
      if (rule && "object" in callee)
        store(callee.object, ANY, () => rule(this.#evaluator.operands(call)), "list");
    }
  }
}
