import type { Follower } from "./assemble.ts";
import type { FunctionRow, TracedCall } from "./call.ts";
import { Coverage } from "./coverage.ts";
import { functionKey } from "./place.ts";
import { SelfTime } from "./self-time.ts";

/** One function in one process. */
interface Tally {
  row: FunctionRow;
  total: Coverage;
  self: Coverage;
}

/** Counts and times by function. Recursive and concurrent calls count each moment once. */
export class Profile implements Follower {
  readonly #rows = new Map<string, FunctionRow>();
  readonly #tallies = new Map<string, Map<string, Tally>>();
  readonly #selfTime = new SelfTime();

  enter(call: TracedCall): void {
    const { total, self } = this.#tallyOf(call);
    total.open(call.start);
    this.#selfTime.enter(call, self);
  }

  add(call: TracedCall): void {
    const { row, total } = this.#tallyOf(call);
    row.calls++;
    if (call.outcome === "threw") row.errors++;
    if (call.outcome === "unfinished") row.unfinished++;
    total.close(call.end);
    this.#selfTime.exit(call);
  }

  finish(): void {
    for (const byFunction of this.#tallies.values()) {
      for (const { row, total, self } of byFunction.values()) {
        row.totalMicroseconds += total.covered;
        row.selfMicroseconds += self.covered;
      }
    }
  }

  /** The longest self time first. */
  rows(): FunctionRow[] {
    return [...this.#rows.values()].sort((a, b) => b.selfMicroseconds - a.selfMicroseconds);
  }

  #tallyOf(call: TracedCall): Tally {
    const { process, name, file, line } = call;
    const key = functionKey(call);
    let byFunction = this.#tallies.get(process);
    if (!byFunction) this.#tallies.set(process, (byFunction = new Map()));
    let tally = byFunction.get(key);
    if (tally) return tally;
    const row = this.#rows.get(key) ?? {
      name,
      file,
      line,
      calls: 0,
      errors: 0,
      unfinished: 0,
      totalMicroseconds: 0,
      selfMicroseconds: 0,
    };
    this.#rows.set(key, row);
    byFunction.set(key, (tally = { row, total: new Coverage(), self: new Coverage() }));
    return tally;
  }
}
