// Sets of values that feed one another. A cell is filled only once something watches it.

type Job = () => void;

export class Cell<Value> {
  readonly values = new Set<Value>();
  readonly watchers: ((value: Value) => void)[] = [];
  /** What fills it, until it is watched. */
  waiting: Job[] | undefined = [];
}

export class Solver<Value> {
  readonly #jobs: Job[] = [];
  readonly #limit: number;

  /** Work beyond `limit` steps is dropped. The nearest values are found first. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  cell(fill?: (cell: Cell<Value>) => void): Cell<Value> {
    const cell = new Cell<Value>();
    if (fill) this.whenWatched(cell, () => fill(cell));
    return cell;
  }

  whenWatched(cell: Cell<Value>, job: Job): void {
    if (cell.waiting) cell.waiting.push(job);
    else this.#queue(job);
  }

  add(cell: Cell<Value>, value: Value): void {
    if (cell.values.has(value)) return;
    cell.values.add(value);
    for (const watcher of cell.watchers) if (!this.#queue(() => watcher(value))) return;
  }

  /** Calls `watcher` with each value that the cell has, or will get. */
  watch(cell: Cell<Value>, watcher: (value: Value) => void): void {
    cell.watchers.push(watcher);
    for (const job of cell.waiting ?? []) this.#queue(job);
    cell.waiting = undefined;
    for (const value of cell.values) if (!this.#queue(() => watcher(value))) return;
  }

  /** Gives `cell` all that `source` has. */
  feed(cell: Cell<Value>, source: () => Cell<Value>): void {
    this.whenWatched(cell, () => this.watch(source(), (value) => this.add(cell, value)));
  }

  solve(): void {
    for (let index = 0; index < this.#jobs.length; index++) this.#jobs[index]();
  }

  #queue(job: Job): boolean {
    return this.#jobs.length < this.#limit && this.#jobs.push(job) > 0;
  }
}
