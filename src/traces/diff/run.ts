import type { Follower } from "../assemble.ts";
import { CallStore } from "../call-store.ts";
import type { TracedCall } from "../call.ts";
import { withRow } from "../columns.ts";
import { hash, mix } from "./hash.ts";
import type { Circumstances } from "./noise.ts";
import { mask } from "./tokens.ts";

type Hashes = "args" | "looseArgs" | "result" | "looseResult" | "changed" | "looseChanged";
type Columns = Record<Hashes | "entered" | "left", Int32Array> & { coins: Uint8Array };

const columnsFor = (calls: number): Columns => ({
  /** Hashes of the texts, and of the same with what may be noise masked. */
  args: new Int32Array(calls),
  looseArgs: new Int32Array(calls),
  result: new Int32Array(calls),
  looseResult: new Int32Array(calls),
  /** 0 if nothing changed. */
  changed: new Int32Array(calls),
  looseChanged: new Int32Array(calls),
  /** Entries and exits are counted together, which orders them as no clock can. */
  entered: new Int32Array(calls),
  left: new Int32Array(calls),
  /** 1 if the result has an id or a long number that no earlier text had. */
  coins: new Uint8Array(calls),
});

/** How many texts and tokens are remembered. */
const MEMORY = 100_000;
const MOST_SAMPLES = 2000;
const DRAWS =
  /[rR]and(?:om|[A-Z]|$)|[uU]uid|UUID|nanoid|[jJ]itter|(?:\bp|P)ort$|[eE]lapsed|(?:\bn|N)ow$/;

/** What a function gave when it was given the same more than once. */
export type Habit = "steady" | "varying" | "unknown";

/** One side of a comparison: the calls, and the hashes by which they are compared. */
export class Run implements Follower, Circumstances {
  readonly store = new CallStore();
  columns = columnsFor(1024);
  start = Infinity;
  end = -Infinity;
  readonly drawn = new Set<string>();
  /** The functions that reported a change, which takes `--mutations`. */
  readonly mutators = new Set<number>();
  unreadLines = 0;
  droppedLines = 0;
  readonly #samples: Map<number, number>[] = [];
  readonly #habits: Habit[] = [];
  readonly #draws: boolean[] = [];
  readonly #masked = new Map<number, number>();
  readonly #tokens = new Set<number>();
  #hasCoined = false;
  #events = 0;

  readonly label: string;

  constructor(label: string) {
    this.label = label;
  }

  /** Follows `store`. */
  enter({ index, args, start }: TracedCall): void {
    const columns = (this.columns = withRow(this.columns, index, columnsFor));
    columns.entered[index] = ++this.#events;
    columns.looseArgs[index] = this.#loose(args, (columns.args[index] = hash(args)));
    this.start = Math.min(this.start, start / 1000);
  }

  add({ index, name, result, changed, end }: TracedCall): void {
    const { columns } = this;
    const fn = this.store.columns.fn[index];
    columns.left[index] = ++this.#events;
    this.end = Math.max(this.end, end / 1000);
    this.#hasCoined = false;
    columns.looseResult[index] = this.#loose(result, (columns.result[index] = hash(result)));
    columns.coins[index] = Number(this.#hasCoined);
    if (changed) {
      columns.looseChanged[index] = this.#loose(changed, (columns.changed[index] = hash(changed)));
      this.mutators.add(fn);
    }
    if ((this.#draws[fn] ??= DRAWS.test(name)) && this.drawn.size < MEMORY) {
      const value = /^"?([\w.-]+)"?$/.exec(result)?.[1];
      if (value && !/^(?:true|false|null|undefined|NaN)$/.test(value)) this.drawn.add(value);
    }
    this.#sample(fn, columns.args[index], mix(columns.result[index], columns.changed[index]));
  }

  finish({ unreadLines, droppedLines }: { unreadLines: number; droppedLines: number }): void {
    this.unreadLines = unreadLines;
    this.droppedLines = droppedLines;
    for (const { process } of this.store.groups) {
      const pid = /^pid (\d+)/.exec(process)?.[1];
      if (pid) this.drawn.add(pid);
    }
    this.#masked.clear();
    this.#tokens.clear();
    this.#samples.length = 0;
  }

  habit(fn: number): Habit {
    return this.#habits[fn] ?? "unknown";
  }

  #sample(fn: number, given: number, gave: number): void {
    if (this.#habits[fn] === "varying") return;
    const samples = (this.#samples[fn] ??= new Map());
    const earlier = samples.get(given);
    if (earlier !== undefined) this.#habits[fn] = earlier === gave ? "steady" : "varying";
    else if (samples.size < MOST_SAMPLES) samples.set(given, gave);
  }

  #loose(text: string, exact: number): number {
    if (text.length < 6) return exact;
    const isLong = text.length > 60;
    let loose = isLong ? this.#masked.get(exact) : undefined;
    if (loose === undefined) {
      const masked = mask(text, this.#see);
      loose = masked === text ? exact : hash(masked);
      if (isLong && this.#masked.size < MEMORY) this.#masked.set(exact, loose);
    }
    return loose;
  }

  readonly #see = (token: string): void => {
    if (this.#tokens.size === MEMORY) return;
    const key = hash(token);
    this.#hasCoined ||= !this.#tokens.has(key);
    this.#tokens.add(key);
  };
}

/** The good one, then the bad one. */
export type Both<T> = readonly [T, T];
