import { NONE } from "../call-store.ts";
import type { Judge, Likeness } from "./judge.ts";
import type { CallPairer } from "./pair-calls.ts";
import { rootsOf, type Scene } from "./pair-scenes.ts";
import type { Both, Run } from "./run.ts";

/** The point at which a call that was given the same in both runs first did something else. */
export interface Divergence {
  /** The function's place in `identities`. */
  fn: number;
  scene: Scene;
  /** When, on the bad run's count of events. */
  at: number;
  /** The call in each run. Nothing if the code that made the `callees` is not traced. */
  calls?: Both<number>;
  /** What it called with other arguments, or in one run only. Nothing if its own outcome differs. */
  callees?: Both<number>;
  /** The callee whose outcome had differed by then, so that this may be only a consequence. */
  after?: number;
  faint?: boolean;
}

export interface Findings {
  /** For each scene, the first of each function. */
  divergences: Divergence[];
  /** By function: the pairs of calls that were given the same, and those of them that diverged. */
  compared: number[];
  diverged: number[];
}

/** Goes through the two runs' trees side by side, with a stack of its own. */
export class Walk {
  readonly findings: Findings = { divergences: [], compared: [], diverged: [] };
  readonly #runs: Both<Run>;
  readonly #pairer: CallPairer;
  readonly #judge: Judge;
  /** Rows of a good call, a bad call, and a sum of the flags below. */
  readonly #stack: number[] = [];
  readonly #firsts = new Map<string, Divergence>();

  constructor(runs: Both<Run>, pairer: CallPairer, judge: Judge) {
    this.#runs = runs;
    this.#pairer = pairer;
    this.#judge = judge;
  }

  through(scene: Scene): void {
    const [good, bad] = this.#runs;
    const { callees, at } = this.#compare(rootsOf(good, scene[0]), rootsOf(bad, scene[1]));
    if (callees) {
      const side = callees[1] === NONE ? 0 : 1;
      this.#note({ fn: this.#pairer.fn(side, callees[side]), scene, at, callees });
    }
    const stack = this.#stack;
    while (stack.length > 0) {
      const [flags, badCall, goodCall] = [stack.pop(), stack.pop(), stack.pop()] as number[];
      this.#visit(scene, goodCall, badCall, flags);
    }
    for (const divergence of this.#firsts.values()) this.findings.divergences.push(divergence);
    this.#firsts.clear();
  }

  #visit(scene: Scene, goodCall: number, badCall: number, flags: number): void {
    const [good, bad] = this.#runs;
    const isLeaf =
      good.store.columns.firstChild[goodCall] === NONE &&
      bad.store.columns.firstChild[badCall] === NONE;
    const inner = isLeaf
      ? QUIET
      : this.#compare(
          good.store.children(goodCall),
          bad.store.children(badCall),
          goodCall,
          badCall,
        );
    if (flags & GIVEN_OTHER) return;
    const fn = this.#pairer.fn(1, badCall);
    const { compared, diverged } = this.findings;
    compared[fn] = (compared[fn] ?? 0) + 1;
    const left = bad.columns.left[badCall];
    const endsFirst = flags & GAVE_OTHER && left < inner.at;
    const calls: Both<number> = [goodCall, badCall];
    if (!endsFirst && !inner.callees) {
      if (flags & GAVE_FAINT) this.#note({ fn, scene, at: left, calls, faint: true });
      return;
    }
    const at = endsFirst ? left : inner.at;
    const after = inner.answeredAt < at ? inner.answeredBy : undefined;
    if (after === undefined) diverged[fn] = (diverged[fn] ?? 0) + 1;
    this.#note({ fn, scene, at, calls, callees: endsFirst ? undefined : inner.callees, after });
  }

  /** Pairs two lists of callees, stacks the pairs, and finds the first difference of each kind. */
  #compare(goodCalls: number[], badCalls: number[], goodCaller = NONE, badCaller = NONE): Inner {
    const [{ columns: good, store }, { columns: bad }] = this.#runs;
    const partners = this.#pairer.pair(goodCalls, badCalls);
    const isPaired = new Uint8Array(badCalls.length);
    const inner = { ...QUIET };
    const differ = (at: number, goodCall: number, badCall: number): void => {
      if (at < inner.at) Object.assign(inner, { at, callees: [goodCall, badCall] });
    };
    let [goodLast, badLast] = [goodCaller, badCaller];
    for (let i = 0; i < goodCalls.length; i++) {
      const goodCall = goodCalls[i];
      if (partners[i] === NONE) {
        // It would have come as long after the last event that both runs have.
        const entered = good.entered[goodCall];
        const event = goodLast !== NONE && good.left[goodLast] < entered ? "left" : "entered";
        const at =
          goodLast === NONE
            ? (bad.entered[badCalls[0]] ?? 0)
            : bad[event][badLast] + entered - good[event][goodLast];
        const isInside = badCaller !== NONE && !store.columns.late[goodCall];
        differ(Math.min(at, isInside ? bad.left[badCaller] : Infinity) - 0.5, goodCall, NONE);
        continue;
      }
      const badCall = badCalls[partners[i]];
      isPaired[partners[i]] = 1;
      [goodLast, badLast] = [goodCall, badCall];
      const isGivenOther = this.#judge.field("args", goodCall, badCall) === "different";
      if (isGivenOther) differ(bad.entered[badCall], goodCall, badCall);
      const flags = isGivenOther ? GIVEN_OTHER : GAVE[this.#judge.outcome(goodCall, badCall)];
      if (flags === GAVE_OTHER && bad.left[badCall] < inner.answeredAt) {
        inner.answeredAt = bad.left[badCall];
        inner.answeredBy = this.#pairer.fn(1, badCall);
      }
      this.#stack.push(goodCall, badCall, flags);
    }
    for (let i = 0; i < badCalls.length; i++) {
      if (!isPaired[i]) differ(bad.entered[badCalls[i]], NONE, badCalls[i]);
    }
    return inner;
  }

  #note(divergence: Divergence): void {
    const { fn, calls, after, faint, at } = divergence;
    const key = `${fn} ${!calls} ${after === undefined} ${faint}`;
    if (at < (this.#firsts.get(key)?.at ?? Infinity)) this.#firsts.set(key, divergence);
  }
}

const GIVEN_OTHER = 1;
const GAVE_OTHER = 2;
const GAVE_FAINT = 4;
const GAVE: Record<Likeness, number> = { same: 0, different: GAVE_OTHER, faint: GAVE_FAINT };

/** What happened inside a pair of calls. */
interface Inner {
  /** The first callees that were not called alike. */
  at: number;
  callees?: Both<number>;
  /** The first callee that was called alike and had another outcome. */
  answeredAt: number;
  answeredBy?: number;
}

const QUIET: Inner = { at: Infinity, answeredAt: Infinity };
