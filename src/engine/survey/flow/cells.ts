// Sets of values that feed one another. A cell is filled only once something watches it.

type Job = () => void;
type Watcher<Value> = (value: Value) => void;

/** Most cells stay empty, so each part is made when it is first needed. */
export class Cell<Value> {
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

  /** Work beyond `limit` steps is dropped. The nearest values are found first. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  cell(fill?: (cell: Cell<Value>) => void): Cell<Value> {
    const cell = new Cell<Value>();
    if (fill) cell.waiting = [() => fill(cell)];
    return cell;
  }

  add(cell: Cell<Value>, value: Value): void {
    const values = (cell.values ??= new Set());
    if (values.has(value)) return;
    values.add(value);
    cell.watchers?.every((watcher) => this.#queue(watcher, value));
  }

  /** Calls `watcher` with each value that the cell has, or will get. */
  watch(cell: Cell<Value>, watcher: Watcher<Value>): void {
    if (cell.watchers) cell.watchers.push(watcher);
    else cell.watchers = [watcher];
    cell.waiting?.every((job) => this.#queue(job));
    cell.waiting = undefined;
    if (cell.values) for (const value of cell.values) if (!this.#queue(watcher, value)) return;
  }

  /** Gives `cell` all that `source` has. */
  feed(cell: Cell<Value>, source: () => Cell<Value>): void {
    const job: Job = () => this.watch(source(), (value) => this.add(cell, value));
    if (cell.watchers) this.#queue(job);
    else if (cell.waiting) cell.waiting.push(job);
    else cell.waiting = [job];
  }

  solve(): void {
    const [jobs, given] = [this.#jobs, this.#given];
    for (let index = 0; index < jobs.length; index++) jobs[index](given[index]!);
  }

  #queue(job: Watcher<Value>, value?: Value): boolean {
    if (this.#jobs.length >= this.#limit) return false;
    this.#jobs.push(job);
    this.#given.push(value);
    return true;
  }
}
