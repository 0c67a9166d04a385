import { placeOf } from "../../place.ts";
import { byId, onKeys } from "./dom.ts";
import { number } from "./numbers.ts";
import type { State } from "./state.ts";
import { Stepper } from "./stepper.ts";
import { isChosen } from "./tests.ts";
import type { Call, Trace } from "./trace.ts";

/** `fn:Cart.add` finds the calls of functions of that name, and `fn:parse src/a.js:2` those of one. */
export const FUNCTION_PREFIX = "fn:";
/** Milliseconds of searching after which typing gets its turn. */
const SLICE = 12;

export class Search {
  #input = byId<HTMLInputElement>("search");
  #trace: Trace;
  #state: State;
  #stepper: Stepper;
  #runs = 0;

  constructor(trace: Trace, state: State) {
    this.#trace = trace;
    this.#state = state;
    const stepper = (this.#stepper = new Stepper("matches", state));
    stepper.offer([], () => "");
    this.#input.addEventListener("input", () => this.#run());
    state.tests.on(() => this.#input.value && this.#run(false));
    onKeys(this.#input, {
      Enter: (event) => stepper.step(event.shiftKey ? -1 : 1),
      ArrowDown: () => byId("tree").focus(),
      Escape: () => byId("tree").focus(),
    });
    onKeys(document.body, {
      "/": () => {
        this.#input.focus();
        this.#input.select();
      },
      n: () => stepper.step(1),
      N: () => stepper.step(-1),
      Escape: () => this.find(""),
    });
  }

  find(query: string): void {
    this.#input.value = query;
    void this.#run();
  }

  async #run(jumps = true): Promise<void> {
    const query = this.#input.value;
    const run = ++this.#runs;
    this.#stepper.offer([], () => "");
    if (!query) return this.#state.found.set(undefined);

    const name = query.slice(FUNCTION_PREFIX.length);
    const isNamed = this.#trace.summary.functions.map(
      (fn) => fn.name === name || `${fn.name} ${placeOf(fn)}` === name,
    );
    const byName = query.startsWith(FUNCTION_PREFIX) && isNamed.includes(true);
    const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i");
    const matches = (call: Call): boolean =>
      byName
        ? isNamed[call.fn]
        : pattern.test(call.name) ||
          pattern.test(call.args) ||
          pattern.test(call.result) ||
          pattern.test(call.changed ?? "");

    const calls: Call[] = [];
    let deadline = performance.now() + SLICE;
    for (const call of this.#trace.calls) {
      if (isChosen(this.#state, call) && matches(call)) calls.push(call);
      if (call.id % 256 > 0 || performance.now() < deadline) continue;
      await new Promise((resolve) => setTimeout(resolve));
      if (run !== this.#runs) return;
      deadline = performance.now() + SLICE;
    }
    this.#state.found.set({ pattern: byName ? undefined : pattern, calls: new Set(calls) });
    this.#stepper.offer(calls, (position) =>
      calls.length > 0 ? `${number(position)} of ${number(calls.length)}` : "no match",
    );
    if (jumps) this.#stepper.step(1);
  }
}
