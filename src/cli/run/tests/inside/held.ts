const MAX_OPEN_CALLS = 1000;
const CHARACTERS_PER_LINE = 500;

/** The latest lines, and the entries of the calls that they are inside of. */
export class Held {
  dropped = 0;
  readonly #limit: number;
  #lines: string[] = [];
  /** For each line, as `TestLines.hold` gets it. */
  #calls: number[] = [];
  #characters = 0;
  readonly #open = new Map<number, string>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(line: string, call: number): void {
    this.#calls.push(call);
    this.#characters += line.length;
    const isFull = this.#lines.push(line) >= this.#limit;
    if (isFull || this.#characters > this.#limit * CHARACTERS_PER_LINE) this.#dropOlderHalf();
  }

  lines(): string[] {
    return [...this.#open.values(), ...this.#lines];
  }

  #dropOlderHalf(): void {
    const half = this.#lines.length >> 1;
    const open = this.#open;
    const before = open.size;
    for (let index = 0; index < half; index++) {
      const call = this.#calls[index];
      this.#characters -= this.#lines[index].length;
      if (call < 0) open.delete(-call);
      else if (call > 0 && open.size < MAX_OPEN_CALLS) open.set(call, this.#lines[index]);
    }
    this.dropped += half + before - open.size;
    this.#lines = this.#lines.slice(half);
    this.#calls = this.#calls.slice(half);
  }
}
