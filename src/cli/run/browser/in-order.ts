import type { Batch } from "../../../run-only/browser/protocol.ts";

/** A missing batch is waited for this long, or until this many later ones are held. */
const WAIT_MS = 3000;
const MAX_EARLY = 64;

/** Passes on one sender's batches in order, each once, with the number of lines missing before it. */
export class InOrder {
  readonly #pass: (lines: string[], missing: number) => void;
  readonly #early = new Map<number, Batch>();
  #next = 0;
  #lines = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(pass: (lines: string[], missing: number) => void) {
    this.#pass = pass;
  }

  add(batch: Batch): void {
    if (batch.number >= this.#next) this.#early.set(batch.number, batch);
    while (this.#early.has(this.#next)) this.#release(this.#next);
    clearTimeout(this.#timer);
    if (this.#early.size > MAX_EARLY) this.flush();
    else if (this.#early.size > 0) this.#timer = setTimeout(() => this.flush(), WAIT_MS);
  }

  /** Gives up on what is missing. */
  flush(): void {
    clearTimeout(this.#timer);
    for (const number of [...this.#early.keys()].sort((a, b) => a - b)) this.#release(number);
  }

  #release(number: number): void {
    const { from, lines } = this.#early.get(number)!;
    this.#early.delete(number);
    this.#pass(lines, Math.max(from - this.#lines, 0));
    this.#next = number + 1;
    this.#lines = from + lines.length;
  }
}
