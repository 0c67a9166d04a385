// Which of a file's functions an expression may be. The order of statements is ignored, and only
// what a question depends on is worked out.
import { dottedName, type Node, valueOf } from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import type { Fn } from "../fn.ts";
import { Bindings, type Invocation, isPlain, methodOf } from "./bindings.ts";
import { ANY, type Key, keyOf } from "./keys.ts";
import { CALLBACK_ARGUMENTS, Operands, STORED } from "./built-ins.ts";
import { Evaluator, type FileFacts } from "./evaluator.ts";
import { Heap, isCollection, type Lazy, type Values } from "./heap.ts";

/**
 * Keeps the time in step with the file's size. Most files need under 2,000 steps. In those that need
 * far more, generic helpers make everything seem to reach everything.
 */
const STEPS_PER_CHARACTER = 0.1;
const STEPS_AT_LEAST = 10_000;

/** Notes the `a` of `a.b[c]` among `owners`, and its `b` among `keys`. */
function noteTarget(expression: Node, owners: Set<string | undefined>, keys: Set<Key>): void {
  const node = valueOf(expression);
  if (node.type !== "MemberExpression") return void owners.add(dottedName(node));
  keys.add(keyOf(node.property, node.computed));
  noteTarget(node.object, owners, keys);
}

export class Flow implements FileFacts {
  readonly heap: Heap;
  readonly bindings: Bindings;
  readonly functions: ReadonlyMap<Node | undefined, Fn>;
  readonly owners = new Set<string | undefined>(["exports"]);
  readonly #evaluator: Evaluator;
  readonly #calls = new Map<Node | undefined, Values>();
  readonly #storing: readonly Invocation[];
  readonly #storedIn = new Set<Values>();
  #isConnected = false;

  constructor(source: Source, functions: ReadonlyMap<Node | undefined, Fn>) {
    const limit = STEPS_AT_LEAST + source.text.length * STEPS_PER_CHARACTER;
    this.heap = new Heap(limit);
    this.bindings = new Bindings(source.program);
    this.functions = functions;
    const { stores, calls, keys } = this.bindings;
    this.#storing = calls.filter((call) => STORED.has(methodOf(call)));
    stores.forEach(({ target }) => noteTarget(target, this.owners, keys));
    this.#storing.forEach(({ callee }) => noteTarget(callee, this.owners, keys));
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

  /** Works out every cell that is watched. */
  solve(): void {
    this.#connectStores();
    this.heap.solve();
  }

  #connectCalls(): void {
    this.#isConnected = true;
    const { heap } = this;
    const evaluator = this.#evaluator;
    this.bindings.calls.forEach((call) => {
      const callees = evaluator.callees(call);
      if (callees !== heap.nothing) this.#give(callees, () => evaluator.given(call));
      const callback = CALLBACK_ARGUMENTS.get(methodOf(call));
      if (!callback) return;
      const [index, rule] = callback;
      const passed: Lazy = () => rule(new Operands(evaluator, call));
      this.#give(this.of(call.arguments[0]), () =>
        heap.make("list", (it) => heap.store(it, `${index}`, passed)),
      );
    });
  }

  #give(callees: Values, list: Lazy): void {
    this.heap.watch(callees, ({ node }) => node && this.heap.feed(this.argumentsOf(node), list));
  }

  #connectStores(): void {
    const evaluator = this.#evaluator;
    for (const { target, origin } of this.bindings.stores) {
      if (isPlain(origin.node)) continue;
      const source: Lazy = () => evaluator.from(origin);
      if (dottedName(target) === "module.exports") this.heap.feed(this.of(target), source);
      else this.#store(target.object, keyOf(target.property, target.computed), source, "object");
    }
    for (const call of this.#storing) {
      const rule = STORED.get(methodOf(call))!;
      const callee = valueOf(call.callee);
      if ("object" in callee)
        this.#store(callee.object, ANY, () => rule(new Operands(evaluator, call)), "list");
    }
  }

  #store(object: Node, key: Key, source: Lazy, kind: "object" | "list"): void {
    const { heap } = this;
    const owner = this.of(object);
    if (owner === heap.nothing) return;
    // In `app.render = f`, `app` may come from another file.
    if (!this.#storedIn.has(owner)) heap.feed(owner, () => heap.make(kind));
    this.#storedIn.add(owner);
    // As with a class's methods, `this[key]` is hardly what `Reply.prototype.send = f` stored.
    const isMethod = key !== ANY && /\.prototype$/.test(dottedName(object) ?? "");
    heap.watch(owner, (value) => {
      if (kind === "object" || isCollection(value)) heap.store(value, key, source, isMethod);
    });
  }
}
