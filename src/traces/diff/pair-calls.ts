import { NONE } from "../call-store.ts";
import { mix } from "./hash.ts";
import type { Functions } from "./pair-functions.ts";
import type { Both, Run } from "./run.ts";

/** A key for a call, or nothing if it is to wait for a later key. */
type Key = (side: 0 | 1, call: number) => number | undefined;

/** Pairs the calls that one call made in each run, in any order and in linear time. */
export class CallPairer {
  readonly #runs: Both<Run>;
  readonly #numbers: Functions["numbers"];
  readonly #keys: Key[];
  readonly #overlaps: Uint8Array[];

  constructor(runs: Both<Run>, { numbers }: Functions) {
    this.#runs = runs;
    this.#numbers = numbers;
    this.#overlaps = runs.map(overlapsOf);
    const columns = runs.map((run) => run.columns);
    const given = (side: 0 | 1, call: number): number =>
      mix(this.fn(side, call), columns[side].args[call]);
    this.#keys = [
      // Which of two concurrent calls gets which answer is chance.
      (side, call) =>
        this.#overlaps[side][call] ? mix(given(side, call), columns[side].result[call]) : undefined,
      given,
      (side, call) =>
        columns[side].args[call] === columns[side].looseArgs[call]
          ? undefined
          : mix(this.fn(side, call), columns[side].looseArgs[call]),
      (side, call) => this.fn(side, call),
    ];
  }

  fn(side: 0 | 1, call: number): number {
    return this.#numbers[side][this.#runs[side].store.columns.fn[call]];
  }

  /** For each good call, the place of its partner in `bad`, or `NONE`. */
  pair(good: readonly number[], bad: readonly number[]): Int32Array {
    const partners = new Int32Array(good.length).fill(NONE);
    let first = 0;
    let [goodEnd, badEnd] = [good.length, bad.length];
    while (first < goodEnd && first < badEnd && this.#agree(good[first], bad[first])) {
      partners[first] = first;
      first++;
    }
    // With as many calls on each side, one that differs does not put the rest out of step.
    while (
      first < goodEnd &&
      goodEnd === badEnd &&
      this.#agree(good[goodEnd - 1], bad[badEnd - 1])
    ) {
      partners[--goodEnd] = --badEnd;
    }
    if (first === goodEnd || first === badEnd) return partners;

    const isTaken = new Uint8Array(badEnd);
    const nextOfKey = new Int32Array(badEnd);
    for (const keyOf of this.#keys) {
      const waiting = new Map<number, number>();
      for (let at = badEnd - 1; at >= first; at--) {
        const key = isTaken[at] ? undefined : keyOf(1, bad[at]);
        if (key === undefined) continue;
        nextOfKey[at] = waiting.get(key) ?? NONE;
        waiting.set(key, at);
      }
      for (let at = first; at < goodEnd && waiting.size > 0; at++) {
        const key = partners[at] === NONE ? keyOf(0, good[at]) : undefined;
        const partner = key === undefined ? NONE : (waiting.get(key) ?? NONE);
        // Among a million keys, some are the same by accident.
        if (partner === NONE || this.fn(0, good[at]) !== this.fn(1, bad[partner])) continue;
        if (keyOf === this.#keys[1] && !this.#sameArgs(good[at], bad[partner])) continue;
        waiting.set(key as number, nextOfKey[partner]);
        partners[at] = partner;
        isTaken[partner] = 1;
      }
    }
    return partners;
  }

  #sameArgs(good: number, bad: number): boolean {
    return this.#runs[0].columns.args[good] === this.#runs[1].columns.args[bad];
  }

  #agree(good: number, bad: number): boolean {
    if (this.fn(0, good) !== this.fn(1, bad) || !this.#sameArgs(good, bad)) return false;
    const isSame = this.#runs[0].columns.result[good] === this.#runs[1].columns.result[bad];
    return isSame || !this.#overlaps[0][good];
  }
}

/** 1 for each call that ran at the same time as the one before or after it. */
function overlapsOf({ store, columns }: Run): Uint8Array {
  const overlaps = new Uint8Array(store.count);
  for (let call = 0; call < store.count; call++) {
    const next = store.columns.nextSibling[call];
    if (next !== NONE && columns.entered[next] < columns.left[call])
      overlaps[call] = overlaps[next] = 1;
  }
  return overlaps;
}
