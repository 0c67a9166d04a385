// What the reporter hands to the page's script.
import type { FunctionRow, Totals } from "../call.ts";

export const Outcome = {
  returned: 0,
  entered: 1,
  /** It threw an error that none of its callees threw. */
  began: 2,
  /** It threw the error of one of its callees. */
  passed: 3,
  unfinished: 4,
} as const;

export const threw = (outcome: number): boolean =>
  outcome === Outcome.began || outcome === Outcome.passed;

/** Counts the whole trace, with the calls that the page leaves out. */
export interface Summary extends Totals {
  /** Calls where an error began. */
  errors: number;
  unfinished: number;
  /** Calls in the page whose values were cut. */
  shortened: number;
  processLabels: string[];
  functions: FunctionRow[];
  tests: PageTest[];
}

export interface PageTest {
  name: string;
  file?: string;
  verdict: "passed" | "failed" | "skipped" | "unfinished";
  /** From the second of the same name and file, which is mostly a retry. */
  attempt?: number;
  calls: number;
}

/** Calls come in the order of the tree, so that each is followed by all those below it. */
export interface PageCall {
  /** Places in the lists of calls, functions and processes. A root's parent is -1. */
  parent: number;
  fn: number;
  process: number;
  /** A place in the list of tests. All the calls of one tree have the same. */
  test?: number;
  /** Microseconds; `start` counts from the first call of the trace. */
  start: number;
  time: number;
  self: number;
  outcome: number;
  generator?: true;
  args: string;
  result: string;
  changed?: string;
  /** The calls that it made itself and that the page leaves out. */
  calleesLeftOut?: number;
  /** The calls between `parent` and this one that the page leaves out. */
  callersLeftOut?: number;
}
