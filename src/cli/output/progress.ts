import { isTerminal, type Streams, write } from "./terminal.ts";

const QUIET_MS = 400;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** A count of files on one line of a terminal, shown only once a run proves long. */
export class Progress {
  readonly #streams: Streams;
  readonly #total: number;
  #done = 0;
  #nextDraw = Date.now() + QUIET_MS;
  #shown = false;

  constructor(streams: Streams, total: number) {
    this.#streams = streams;
    this.#total = total;
  }

  advance(): void {
    this.#done++;
    if (Date.now() < this.#nextDraw || !isTerminal(this.#streams)) return;
    this.#nextDraw = Date.now() + REDRAW_MS;
    this.#shown = true;
    write(this.#streams.stderr, `${CLEAR_LINE}${this.#done} of ${this.#total} files`);
  }

  clear(): void {
    if (this.#shown) write(this.#streams.stderr, CLEAR_LINE);
  }
}
