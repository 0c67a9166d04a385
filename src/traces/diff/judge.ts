import { compareTexts, type Comparison } from "./noise.ts";
import type { Both, Run } from "./run.ts";
import { kindOf } from "./tokens.ts";

/** `faint` is a difference that looks like noise, but might have been computed. */
export type Likeness = "same" | "faint" | "different";

type Field = "args" | "result" | "changed";

const LOOSE = { args: "looseArgs", result: "looseResult", changed: "looseChanged" } as const;
/** Texts are on disk. Once this many of a function's bore out its hashes, the hashes are believed. */
const ENOUGH = 2000;
/** One function that changes nothing may be the bug. Several mean that `--mutations` was left out. */
const FEWEST_MUTATORS = 3;
const DIGESTS = /hash|digest|checksum|fingerprint|etag|hmac|md5|sha\d|crc|encode|hex|base\d\d/i;
const CHANCES = /rand|jitter|backoff|delay|sample|noise|time|measure|salt|bench|perf|wait|sleep/i;

/** Compares the values of paired calls: by their hashes, and where those differ by their texts. */
export class Judge {
  readonly comparesChanges: boolean;
  readonly #runs: Both<Run>;
  readonly #borneOut = { same: [] as number[], different: [] as number[] };

  constructor(runs: Both<Run>) {
    this.#runs = runs;
    const mutators = runs.map((run) => run.mutators.size);
    this.comparesChanges = Math.min(...mutators) > 0 || Math.max(...mutators) < FEWEST_MUTATORS;
  }

  /** What came of the two calls: how they ended, with what, and what they changed. */
  outcome(good: number, bad: number): Likeness {
    const [{ store: goodStore }, { store: badStore }] = this.#runs;
    if (goodStore.columns.outcome[good] !== badStore.columns.outcome[bad]) return "different";
    const result = this.field("result", good, bad);
    if (result === "different" || !this.comparesChanges) return result;
    const changed = this.field("changed", good, bad);
    return changed === "same" ? result : changed;
  }

  field(field: Field, good: number, bad: number): Likeness {
    const [goodRun, badRun] = this.#runs;
    if (goodRun.columns[field][good] === badRun.columns[field][bad]) return "same";
    const loose = LOOSE[field];
    const guess =
      goodRun.columns[loose][good] === badRun.columns[loose][bad] ? "same" : "different";
    const fn = badRun.store.columns.fn[bad];
    const borneOut = this.#borneOut[guess];
    if (borneOut[fn] >= ENOUGH) return guess;

    const texts = [goodRun.store.call(good)[field], badRun.store.call(bad)[field]];
    const { real, noise } = compareTexts([texts[0] ?? "", texts[1] ?? ""], this.#runs);
    if (real && field === "result" && this.#isTimeSince(texts, good, bad)) return "faint";
    const doubts = noise.filter(({ kind }) => kind !== "certain");
    const isReal =
      real !== undefined || (field === "result" && this.#wasComputed(doubts, good, bad));
    if (isReal === (guess === "different")) borneOut[fn] = (borneOut[fn] ?? 0) + 1;
    if (isReal) return "different";
    return doubts.length > 0 ? "faint" : "same";
  }

  /** `age(since = 1772626800000)` is a little more or less from run to run. */
  #isTimeSince(results: (string | undefined)[], good: number, bad: number): boolean {
    const [goodRun, badRun] = this.#runs;
    const longest = Math.max(...this.#runs.map(({ start, end }) => end - start));
    const [was, is] = results.map((result) => (result ? Number(result) : NaN));
    if (!(Math.abs(was - is) <= longest)) return false;
    const args = [goodRun.store.call(good).args, badRun.store.call(bad).args] as const;
    return compareTexts(args, this.#runs).noise.some((token) => kindOf(token.good) === "time");
  }

  /** Whether a result that looks random is rather a function of the arguments. */
  #wasComputed(doubts: Comparison["noise"], good: number, bad: number): boolean {
    const [goodRun, badRun] = this.#runs;
    if (doubts.length === 0 || goodRun.columns.args[good] !== badRun.columns.args[bad])
      return false;
    const { name, args, result } = badRun.store.call(bad);
    if (args === "" || answersTo(goodRun, good) !== answersTo(badRun, bad)) return false;
    const habits = [good, bad].map((call, side) =>
      this.#runs[side].habit(this.#runs[side].store.columns.fn[call]),
    );
    return doubts.some(({ kind, good: was, bad: is }) => {
      if (args.includes(was) || args.includes(is)) return true;
      if (habits.includes("varying")) return false;
      if (kind === "path") return args.includes(was.slice(0, 6));
      // What a store hands back was made elsewhere.
      if (!goodRun.columns.coins[good] && !badRun.columns.coins[bad]) return false;
      if (habits.every((habit) => habit === "steady") && result.length <= is.length + 2)
        return true;
      return kind === "id" ? DIGESTS.test(name) : !CHANCES.test(name) && result === is;
    });
  }
}

/** One hash of all that its callees gave a call, in any order. */
function answersTo({ store, columns }: Run, call: number): number {
  return store.children(call).reduce((sum, child) => (sum + columns.result[child]) | 0, 0);
}
