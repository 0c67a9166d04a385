import type { Follower } from "./assemble.ts";
import type { FunctionRow, TracedCall } from "./call.ts";

/** Measures the time that at least one of several overlapping spans covers. */
class Coverage {
  covered = 0;
  #spans = 0;
  #since = 0;

  open(time: number): void {
    if (this.#spans++ === 0) this.#since = time;
  }

  close(time: number): void {
    if (--this.#spans === 0) this.covered += time - this.#since;
  }
}

/** One function in one process. */
interface Tally {
  row: FunctionRow;
  total: Coverage;
  self: Coverage;
}

interface OpenCall {
  tally: Tally;
  /** Set if the parent's self time stops for this call. */
  parent: OpenCall | undefined;
  openChildren: number;
  /** False once it has ended, and for a generator, which is mostly suspended. */
  hasSelfTime: boolean;
}

/** Counts and times by function. Recursive and concurrent calls count each moment once. */
export class Profile implements Follower {
  readonly #rows = new Map<string, FunctionRow>();
  readonly #tallies = new Map<string, Map<string, Tally>>();
  readonly #open = new Map<number, OpenCall>();

  enter(call: TracedCall): void {
    const tally = this.#tallyOf(call);
    const hasSelfTime = !call.generator;
    const parent = hasSelfTime ? this.#open.get(call.parent) : undefined;
    this.#open.set(call.index, { tally, parent, openChildren: 0, hasSelfTime });
    if (parent && parent.openChildren++ === 0 && parent.hasSelfTime)
      parent.tally.self.close(call.start);
    tally.total.open(call.start);
    if (hasSelfTime) tally.self.open(call.start);
  }

  add({ index, end, outcome }: TracedCall): void {
    const open = this.#open.get(index)!;
    const { tally, parent } = open;
    this.#open.delete(index);
    tally.row.calls++;
    if (outcome === "threw") tally.row.errors++;
    if (outcome === "unfinished") tally.row.unfinished++;
    tally.total.close(end);
    if (open.hasSelfTime && open.openChildren === 0) tally.self.close(end);
    if (parent && --parent.openChildren === 0 && parent.hasSelfTime) parent.tally.self.open(end);
    open.hasSelfTime = false;
    open.parent = undefined;
  }

  finish(): void {
    for (const byName of this.#tallies.values()) {
      for (const { row, total, self } of byName.values()) {
        row.totalMicroseconds += total.covered;
        row.selfMicroseconds += self.covered;
      }
    }
  }

  /** The longest self time first. */
  rows(): FunctionRow[] {
    return [...this.#rows.values()].sort((a, b) => b.selfMicroseconds - a.selfMicroseconds);
  }

  #tallyOf({ process, name }: TracedCall): Tally {
    let byName = this.#tallies.get(process);
    if (!byName) this.#tallies.set(process, (byName = new Map()));
    let tally = byName.get(name);
    if (tally) return tally;
    const row = this.#rows.get(name) ?? {
      name,
      calls: 0,
      errors: 0,
      unfinished: 0,
      totalMicroseconds: 0,
      selfMicroseconds: 0,
    };
    this.#rows.set(name, row);
    byName.set(name, (tally = { row, total: new Coverage(), self: new Coverage() }));
    return tally;
  }
}
