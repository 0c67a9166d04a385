import { escapeControls } from "../../runtime/core/escape.ts";
import type { TracedCall, TracedTest } from "../call.ts";
import { Coverage } from "../coverage.ts";
import { functionKey } from "../place.ts";
import { SelfTime } from "../self-time.ts";
import { TextStore } from "../text-store.ts";
import { Outcome } from "./data.ts";

/** Numbers strings in the order in which they first appear. */
class Labels {
  readonly list: string[] = [];
  #numbers = new Map<string, number>();

  numberOf(label: string): number {
    if (!this.#numbers.has(label)) this.#numbers.set(label, this.list.push(label) - 1);
    return this.#numbers.get(label)!;
  }
}

const columnsFor = (calls: number) =>
  ({
    parent: new Int32Array(calls),
    fn: new Int32Array(calls),
    process: new Int32Array(calls),
    /** An `index`, or -1. */
    test: new Int32Array(calls),
    start: new Float64Array(calls),
    end: new Float64Array(calls),
    self: new Float64Array(calls),
    outcome: new Uint8Array(calls),
    generator: new Uint8Array(calls),
    /** A hash of the error's text. */
    error: new Int32Array(calls),
    valuesAt: new Float64Array(calls),
    valuesBytes: new Int32Array(calls),
  }) as const;

/**
 * Every call by its index, in 58 bytes of memory each. None can be dropped sooner: a call that
 * ended long ago may turn out to be the parent of a callback that fails.
 */
export class CallStore {
  count = 0;
  columns = columnsFor(1024);
  /** By `functionKey`. */
  readonly functions = new Labels();
  /** By `index`. */
  readonly tests: TracedTest[] = [];
  readonly processes = new Labels();
  #texts = new TextStore();
  #selfTime = new SelfTime();

  enter(call: TracedCall): void {
    this.#selfTime.enter(call, new Coverage());
    const { index, parent, test } = call;
    if (index >= this.columns.parent.length) this.#grow(index * 2);
    if (test) this.addTest(test);
    const { columns } = this;
    const inherited = parent < 0 ? -1 : columns.test[parent];
    columns.test[index] = test?.index ?? inherited;
    // A test's calls stand under the test, even where a traced function started it.
    columns.parent[index] = columns.test[index] === inherited ? parent : -1;
  }

  addTest(test: TracedTest): void {
    this.tests[test.index] = test;
  }

  add(call: TracedCall): void {
    const { index } = call;
    this.count = Math.max(this.count, index + 1);
    const { columns } = this;
    columns.fn[index] = this.functions.numberOf(functionKey(call));
    columns.process[index] = this.processes.numberOf(call.process);
    columns.start[index] = call.start;
    columns.end[index] = Math.max(call.start, call.end);
    columns.self[index] = this.#selfTime.exit(call).covered;
    columns.outcome[index] = call.outcome === "threw" ? Outcome.began : Outcome[call.outcome];
    columns.generator[index] = Number(call.generator === true);
    if (call.outcome === "threw") columns.error[index] = hash(call.result);
    columns.valuesAt[index] = this.#texts.size;
    const values = [call.args, call.result, ...(call.changed ? [call.changed] : [])];
    // As JSON, because UTF-8 cannot hold a lone surrogate.
    this.#texts.append(JSON.stringify(values.map(escapeControls)));
    columns.valuesBytes[index] = this.#texts.size - columns.valuesAt[index];
  }

  values(index: number): [args: string, result: string, changed?: string] {
    const { valuesAt, valuesBytes } = this.columns;
    return JSON.parse(this.#texts.read(valuesAt[index], valuesBytes[index]));
  }

  close(): void {
    this.#texts.close();
  }

  #grow(calls: number): void {
    const larger = columnsFor(calls);
    for (const [name, column] of Object.entries(this.columns)) {
      larger[name as keyof typeof larger].set(column);
    }
    this.columns = larger;
  }
}

/** FNV-1a. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 16777619);
  return value;
}
