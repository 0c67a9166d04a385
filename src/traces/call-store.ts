import type { Follower } from "./assemble.ts";
import type { TracedCall, TracedTest } from "./call.ts";
import { withRow } from "./columns.ts";
import { TextStore } from "./text-store.ts";

/** No call: the parent of a root, or what follows the last child. */
export const NONE = -1;

export type CallFunction = Pick<TracedCall, "name" | "file" | "line" | "generator">;
export type CallValues = Pick<TracedCall, "args" | "result" | "changed">;
export type StoredCall = CallFunction & CallValues & Pick<TracedCall, "outcome">;

/** The calls of one attempt at a test, or those that a process made outside any test. */
export interface CallGroup {
  process: string;
  test?: TracedTest;
  /** Its first and last root. `nextSibling` leads from one to the other. */
  first: number;
  last: number;
}

const OUTCOMES = ["unfinished", "returned", "threw", "entered"] as const;

const columnsFor = (calls: number) =>
  ({
    parent: new Int32Array(calls),
    firstChild: new Int32Array(calls),
    lastChild: new Int32Array(calls),
    nextSibling: new Int32Array(calls),
    /** Indexes of `functions` and `groups`. */
    fn: new Int32Array(calls),
    group: new Int32Array(calls),
    /** 1 if it began after its parent's end, as a timer's call does. */
    late: new Uint8Array(calls),
    outcome: new Uint8Array(calls),
    microseconds: new Float64Array(calls),
    /** The three texts stand in a row. */
    textAt: new Float64Array(calls),
    textBytes: new Int32Array(calls),
    argsLength: new Int32Array(calls),
    resultLength: new Int32Array(calls),
  }) as const;

/**
 * A trace's calls as trees, by `index`, with 54 bytes of memory for each and their texts on disk.
 * A child's index is larger than its parent's, so a loop over the indexes can stand for recursion.
 * A tree lies within one group: a call that another test led to is a root there.
 */
export class CallStore implements Follower {
  count = 0;
  columns = columnsFor(1024);
  readonly functions: CallFunction[] = [];
  /** In the order of their first calls. */
  readonly groups: CallGroup[] = [];
  /** Those with a verdict, whether or not they made a call. */
  readonly tests = new Set<TracedTest>();
  readonly #functionNumbers = new Map<string, number>();
  readonly #groupNumbers = new Map<TracedTest | string, number>();
  readonly #texts = new TextStore();

  enter(call: TracedCall): void {
    const { index, test } = call;
    const columns = (this.columns = withRow(this.columns, index, columnsFor));
    this.count = index + 1;
    const inherits =
      call.parent !== NONE && (!test || test === this.groups[columns.group[call.parent]].test);
    const parent = inherits ? call.parent : NONE;
    columns.parent[index] = parent;
    columns.firstChild[index] = columns.lastChild[index] = columns.nextSibling[index] = NONE;
    columns.fn[index] = this.#functionNumber(call);
    columns.group[index] = inherits ? columns.group[parent] : this.#groupNumber(call);
    columns.late[index] = Number(inherits && this.hasEnded(parent));

    const group = this.groups[columns.group[index]];
    const previous = inherits ? columns.lastChild[parent] : group.last;
    if (previous !== NONE) columns.nextSibling[previous] = index;
    else if (inherits) columns.firstChild[parent] = index;
    if (inherits) columns.lastChild[parent] = index;
    else group.last = index;
  }

  add({ index, outcome, start, end, args, result, changed = "" }: TracedCall): void {
    const { columns } = this;
    columns.outcome[index] = OUTCOMES.indexOf(outcome);
    columns.microseconds[index] = end - start;
    columns.argsLength[index] = args.length;
    columns.resultLength[index] = result.length;
    columns.textAt[index] = this.#texts.size;
    this.#texts.append(args + result + changed);
    columns.textBytes[index] = this.#texts.size - columns.textAt[index];
  }

  test(test: TracedTest): void {
    this.tests.add(test);
  }

  finish(): void {}

  hasEnded(index: number): boolean {
    return this.outcome(index) !== "unfinished";
  }

  outcome(index: number): TracedCall["outcome"] {
    return OUTCOMES[this.columns.outcome[index]];
  }

  /** The texts are as the trace has them, so they must be escaped before they are printed. */
  call(index: number): StoredCall {
    const { fn, textAt, textBytes, argsLength, resultLength } = this.columns;
    const { name, file, line, generator } = this.functions[fn[index]];
    const text = this.#texts.read(textAt[index], textBytes[index]);
    const resultEnd = argsLength[index] + resultLength[index];
    const args = text.slice(0, argsLength[index]);
    const result = text.slice(argsLength[index], resultEnd);
    const changed = text.slice(resultEnd) || undefined;
    return { name, file, line, generator, args, result, changed, outcome: this.outcome(index) };
  }

  /** In the order in which they were entered. */
  children(of: number | CallGroup): number[] {
    const { firstChild, nextSibling } = this.columns;
    const children: number[] = [];
    const first = typeof of === "number" ? firstChild[of] : of.first;
    for (let child = first; child !== NONE; child = nextSibling[child]) children.push(child);
    return children;
  }

  close(): void {
    this.#texts.close();
  }

  #functionNumber({ name, file, line, generator }: TracedCall): number {
    const key = `${name}\0${file}\0${line}\0${generator}`;
    let number = this.#functionNumbers.get(key);
    if (number === undefined) {
      number = this.functions.push({ name, file, line, generator }) - 1;
      this.#functionNumbers.set(key, number);
    }
    return number;
  }

  #groupNumber({ index, process, test }: TracedCall): number {
    let number = this.#groupNumbers.get(test ?? process);
    if (number === undefined) {
      number = this.groups.push({ process, test, first: index, last: NONE }) - 1;
      this.#groupNumbers.set(test ?? process, number);
    }
    return number;
  }
}
