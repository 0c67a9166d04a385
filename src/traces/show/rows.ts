import type { Follower } from "../assemble.ts";
import { CallStore, NONE } from "../call-store.ts";
import type { TracedCall, TracedTest } from "../call.ts";
import { withRow } from "../columns.ts";
import type { LogEvent } from "../events.ts";

const columnsFor = (rows: number) =>
  ({
    /** By a call's own index. */
    rowOfCall: new Int32Array(rows),
    isLog: new Uint8Array(rows),
  }) as const;

/**
 * Stores log lines among the calls, so that both are ordered, filtered and folded in one way.
 * A log line's row has its level for `args` and its text for `result`.
 */
export class Rows implements Follower {
  readonly store = new CallStore();
  #columns = columnsFor(1024);

  isLog(row: number): boolean {
    return this.#columns.isLog[row] === 1;
  }

  enter(call: TracedCall): void {
    const index = this.#newRow();
    this.#columns.rowOfCall[call.index] = index;
    this.store.enter({ ...call, index, parent: this.#rowOf(call.parent) });
  }

  add(call: TracedCall): void {
    this.store.add({ ...call, index: this.#rowOf(call.index) });
  }

  log({ name, level, text }: LogEvent, process: string, parent: number): void {
    const row: TracedCall = {
      index: this.#newRow(),
      parent: this.#rowOf(parent),
      process,
      name,
      start: 0,
      end: 0,
      args: level,
      result: text,
      outcome: "entered",
    };
    this.#columns.isLog[row.index] = 1;
    this.store.enter(row);
    this.store.add(row);
  }

  test(test: TracedTest): void {
    this.store.test(test);
  }

  finish(): void {}

  #newRow(): number {
    this.#columns = withRow(this.#columns, this.store.count, columnsFor);
    return this.store.count;
  }

  #rowOf(call: number): number {
    return call === NONE ? NONE : this.#columns.rowOfCall[call];
  }
}
