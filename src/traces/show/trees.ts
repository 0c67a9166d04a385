import { entryLine, exitLine, indentOf, logLine, type Palette } from "../call-lines.ts";
import { type CallGroup, NONE } from "../call-store.ts";
import { likenessOf } from "./likeness.ts";
import type { Rows } from "./rows.ts";

const SHORTEST_FOLD = 4;

/** A call whose children are being printed. */
interface Level {
  next: number;
  /** Until it is printed. */
  exit?: string;
}

export class Trees {
  readonly #rows: Rows;
  readonly #shown: Uint8Array;
  readonly #palette: Palette;
  readonly #timed: boolean;
  readonly #areAlike: (one: number, other: number) => boolean;

  constructor(rows: Rows, shown: Uint8Array, palette: Palette, timed: boolean) {
    this.#rows = rows;
    this.#shown = shown;
    this.#palette = palette;
    this.#timed = timed;
    // Each call has a time of its own.
    this.#areAlike = timed ? () => false : likenessOf(rows.store, shown);
  }

  has(group: CallGroup): boolean {
    return this.#shownFrom(group.first) !== NONE;
  }

  /** Keeps a stack of its own, as a trace may be deeper than the call stack. */
  *lines(group: CallGroup): Generator<string> {
    const { store } = this.#rows;
    const { firstChild, late, microseconds } = store.columns;
    const levels: Level[] = [{ next: this.#shownFrom(group.first) }];
    while (levels.length > 0) {
      const depth = levels.length - 1;
      const level = levels[depth];
      const row = level.next;
      // A timer's call stands under the call that set it, but after that call's exit.
      if (level.exit !== undefined && (row === NONE || late[row])) {
        yield indentOf(depth - 1) + level.exit;
        level.exit = undefined;
      }
      if (row === NONE) {
        levels.pop();
        continue;
      }
      const times = this.#advance(level);
      const call = store.call(row);
      if (this.#rows.isLog(row)) {
        yield indentOf(depth) + logLine(call.args, call.result, this.#palette, times);
        continue;
      }
      yield indentOf(depth) + entryLine(call, this.#palette, times);
      levels.push({
        next: this.#shownFrom(firstChild[row]),
        exit: exitLine(call, this.#palette, this.#timed ? microseconds[row] : undefined),
      });
    }
  }

  /** Moves past the next row, or past the long run that it starts. Returns how many rows that was. */
  #advance(level: Level): number {
    const { nextSibling } = this.#rows.store.columns;
    const row = level.next;
    const second = this.#shownFrom(nextSibling[row]);
    let end = second;
    let times = 1;
    for (; end !== NONE && this.#areAlike(row, end); times++) {
      end = this.#shownFrom(nextSibling[end]);
    }
    level.next = times < SHORTEST_FOLD ? second : end;
    return times < SHORTEST_FOLD ? 1 : times;
  }

  #shownFrom(sibling: number): number {
    const { nextSibling } = this.#rows.store.columns;
    let row = sibling;
    while (row !== NONE && !this.#shown[row]) row = nextSibling[row];
    return row;
  }
}
