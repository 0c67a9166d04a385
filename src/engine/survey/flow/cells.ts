// Sets of values that feed one another. A cell is filled only once something watches it.

type Job = () => void;
/** A cell as a watcher gets each value. */
type Watcher<Value> = ((value: Value) => void) | Cell<Value>;

/** Most cells stay empty, so each part is made when it is first needed. */
export interface Cell<Value> {
  values: Set<Value> | undefined;
  watchers: Watcher<Value>[] | undefined;
  /** What fills it, until it is watched. */
  waiting: Job[] | undefined;
}

export class Solver<Value> {
  /** Each job, and the value that it is called with. */
  readonly #jobs: Watcher<Value>[] = [];
  readonly #given: (Value | undefined)[] = [];
  readonly #limit: number;
  /** Stays empty. */
  readonly nothing: Cell<Value> = this.cell();

  /** Work beyond `limit` steps is dropped. The nearest values are found first. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  cell(fill?: (cell: Cell<Value>) => void): Cell<Value> {
    const cell: Cell<Value> = { values: undefined, watchers: undefined, waiting: undefined };
    if (fill) cell.waiting = [() => fill(cell)];
    return cell;
  }

  add(cell: Cell<Value>, value: Value): void {
    const values = (cell.values ??= new Set());
    if (values.has(value)) return;
    values.add(value);
    if (cell.watchers) this.#queueAll(cell.watchers, value);
  }

  /** Calls `watcher` with each value that the cell has, or will get. */
  watch(cell: Cell<Value>, watcher: Watcher<Value>): void {
    if (cell === this.nothing) return;
    if (cell.watchers) cell.watchers.push(watcher);
    else cell.watchers = [watcher];
    if (cell.waiting) this.#queueAll(cell.waiting, undefined);
    cell.waiting = undefined;
    if (cell.values) for (const value of cell.values) if (!this.#queue(watcher, value)) return;
  }

  /** Gives `cell` all that `source` has. */
  feed(cell: Cell<Value>, source: () => Cell<Value>): void {
    const job: Job = () => this.watch(source(), cell);
    if (cell.watchers) this.#queue(job, undefined);
    else if (cell.waiting) cell.waiting.push(job);
    else cell.waiting = [job];
  }

  solve(): void {
    const jobs = this.#jobs;
    for (let index = 0; index < jobs.length; index++) {
      const job = jobs[index];
      if (typeof job === "function") job(this.#given[index]!);
      else this.add(job, this.#given[index]!);
    }
  }

  #queueAll(jobs: readonly Watcher<Value>[], value: Value | undefined): void {
    for (let index = 0; index < jobs.length; index++) if (!this.#queue(jobs[index], value)) return;
  }

  #queue(job: Watcher<Value>, value: Value | undefined): boolean {
    if (this.#jobs.length >= this.#limit) return false;
    this.#jobs.push(job);
    this.#given.push(value);
    return true;
  }
}
