import { nameFilter } from "../../runtime/core/names.ts";
import { NONE } from "../call-store.ts";
import type { TracedTest } from "../call.ts";
import type { Rows } from "./rows.ts";

/** A call matches if it passes all that are given. */
export interface Filters {
  /** Patterns, as for `--enable`. */
  fn?: readonly string[];
  grep?: string;
  errors?: boolean;
  /** In microseconds. */
  slow?: number;
  test?: string;
  failed?: boolean;
  /** Only this many calls, from the trace's end. */
  last?: number;
  /** How many levels to print, of which the outermost match is the first. */
  depth?: number;
}

export function isWantedTest(test: TracedTest | undefined, filters: Filters): boolean {
  if (filters.failed && (test?.verdict !== "failed" || test.wasRetried)) return false;
  return filters.test === undefined || (test?.name.includes(filters.test) ?? false);
}

/** 1 for each row to print: the matches, what is under them, and the paths to them. */
export function chooseRows(rows: Rows, filters: Filters): Uint8Array {
  const { count, columns } = rows.store;
  const matches = matcherFor(rows, filters);
  const shown = new Uint8Array(count);
  const levels = new Int32Array(count);
  for (let row = 0; row < count; row++) {
    const parent = columns.parent[row];
    const above = parent === NONE ? 0 : levels[parent];
    // A log line belongs to its call's level.
    if (above > 0) levels[row] = rows.isLog(row) ? above : above + 1;
    else if (matches(row)) levels[row] = 1;
    if (levels[row] === 0 || levels[row] > (filters.depth ?? Infinity)) continue;
    for (let at = row; at !== NONE && !shown[at]; at = columns.parent[at]) shown[at] = 1;
  }
  return shown;
}

function matcherFor(rows: Rows, filters: Filters): (row: number) => boolean {
  const { store } = rows;
  const { columns } = store;
  const { fn = [], grep, errors, slow, last } = filters;
  const accepts = nameFilter(fn.join(","));
  const functions = store.functions.map(({ name }) => accepts(name));
  const groups = store.groups.map(({ test }) => isWantedTest(test, filters));
  const first = last === undefined ? 0 : startOfLast(rows, last);
  const isError = (row: number): boolean =>
    rows.isLog(row) ? store.call(row).args === "error" : store.outcome(row) === "threw";
  const holds = (row: number, text: string): boolean => {
    const { args, result, changed = "" } = store.call(row);
    return (
      (!rows.isLog(row) && args.includes(text)) || result.includes(text) || changed.includes(text)
    );
  };
  return (row) =>
    row >= first &&
    groups[columns.group[row]] &&
    functions[columns.fn[row]] &&
    (slow === undefined || (!rows.isLog(row) && columns.microseconds[row] >= slow)) &&
    (!errors || isError(row)) &&
    (grep === undefined || holds(row, grep));
}

function startOfLast(rows: Rows, calls: number): number {
  let row = rows.store.count;
  for (let left = calls; left > 0 && row > 0;) if (!rows.isLog(--row)) left--;
  return row;
}

/** Says what the trace lacks, if that is why nothing matched. */
export function hintFor({ store }: Rows, filters: Filters): string | undefined {
  const tests = [...store.tests, ...store.groups.flatMap(({ test }) => test ?? [])];
  if ((filters.failed || filters.test !== undefined) && tests.length === 0) {
    return "The trace names no tests. Record it with fnwrap run, and vitest, Jest, node:test or mocha.";
  }
  if (filters.failed && store.tests.size === 0) return "No test in the trace ran to its end.";
  if (filters.failed && !tests.some(({ verdict }) => verdict === "failed")) {
    return "No test failed.";
  }
  if (!tests.some((test) => isWantedTest(test, filters)) && filters.test !== undefined) {
    return `No ${filters.failed ? "failed " : ""}test has that text in its name.`;
  }
  const accepts = nameFilter((filters.fn ?? []).join(","));
  if (filters.fn && !store.functions.some(({ name }) => accepts(name))) {
    return "No function of that name was called. fnwrap report lists those that were.";
  }
  return undefined;
}
