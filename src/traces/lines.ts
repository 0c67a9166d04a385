import fs from "node:fs";

const NEWLINE = 10;

/** No event comes near this, because the runtime caps what it prints. */
export const LONGEST_LINE = 8 << 20;

type TakeLine = (line: string, cut: boolean) => void;

/**
 * Calls `take` with each line of UTF-8, in constant memory. Of a line that is too long only the end
 * is given, where a later run's event may stand, and `cut` is set.
 */
export class LineSplitter {
  readonly #take: TakeLine;
  readonly #buffer: Buffer;
  #filled = 0;
  #cut = false;

  constructor(take: TakeLine, longest = LONGEST_LINE) {
    this.#take = take;
    this.#buffer = Buffer.allocUnsafe(longest);
  }

  push(chunk: Buffer): void {
    const buffer = this.#buffer;
    for (let at = 0; at < chunk.length;) {
      const from = this.#filled;
      const count = chunk.copy(buffer, from, at);
      at += count;
      this.#filled += count;
      const found = buffer.subarray(from, this.#filled).lastIndexOf(NEWLINE);
      if (found >= 0) {
        for (const line of buffer.toString("utf8", 0, from + found).split("\n")) {
          this.#take(line, this.#cut);
          this.#cut = false;
        }
        this.#filled = buffer.copy(buffer, 0, from + found + 1, this.#filled);
      } else if (this.#filled === buffer.length) {
        this.#filled = buffer.copy(buffer, 0, buffer.length / 2);
        this.#cut = true;
      }
    }
  }

  end(): void {
    if (this.#filled > 0) this.#take(this.#buffer.toString("utf8", 0, this.#filled), this.#cut);
  }
}

export function eachLine(descriptor: number, take: TakeLine, longest?: number): void {
  const lines = new LineSplitter(take, longest);
  const chunk = Buffer.allocUnsafe(1 << 16);
  for (let count; (count = fs.readSync(descriptor, chunk)) > 0;) {
    lines.push(chunk.subarray(0, count));
  }
  lines.end();
}
