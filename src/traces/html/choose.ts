import { Outcome } from "./data.ts";
import type { CallStore } from "./store.ts";

const Keep = { no: 0, plain: 1, important: 2 } as const;

export interface Limits {
  calls: number;
  /** How many callers one call may bring along. They may exceed `calls`. */
  callers: number;
  /** For the values of all calls together. */
  bytes: number;
  bytesOfOne: number;
}

export const LIMITS: Limits = {
  calls: 100_000,
  callers: 20_000,
  bytes: 64_000_000,
  bytesOfOne: 100_000,
};

/** How many of the calls just before an error are worth keeping. */
const LEAD_UP = 2000;
/** How many of the last calls that it made itself. */
const LAST_CALLEES = 100;

/** A `Keep` for each call. Those of failed tests, errors, unfinished calls and their callers are important. */
export function chooseCalls({ count, columns, tests }: CallStore, limits: Limits): Uint8Array {
  const { parent, outcome, start, end } = columns;
  const kept = new Uint8Array(count);
  let size = 0;
  const keep = (call: number, how: number): void => {
    for (let left = limits.callers; left >= 0 && call >= 0 && !kept[call]; left--) {
      kept[call] = how;
      size++;
      call = parent[call];
    }
  };
  const all = new Int32Array(count).map((_, call) => call);
  const marked = [Outcome.began, Outcome.unfinished].map((kind) =>
    all.filter((call) => outcome[call] === kind),
  );

  // From the end, since a test stops at what fails.
  for (let call = count - 1; call >= 0 && size < limits.calls * 0.4; call--) {
    const test = columns.test[call];
    if (test >= 0 && tests[test].verdict === "failed") keep(call, Keep.important);
  }

  // From both ends: the first error is often the cause, and the last one what the user saw.
  const landmarks: number[] = [];
  const longestList = Math.max(...marked.map((list) => list.length));
  for (let step = 0; step < longestList && size < limits.calls / 2; step++) {
    for (const list of marked.filter(({ length }) => step < length)) {
      const call = list.at(step % 2 ? -(step + 1) / 2 : step / 2)!;
      keep(call, Keep.important);
      landmarks.push(call);
    }
  }
  if (count <= limits.calls) return kept.map((how) => how || Keep.plain);

  const calleesWanted = new Uint8Array(count);
  for (const call of landmarks) calleesWanted[call] = LAST_CALLEES;
  for (let call = count - 1; call >= 0 && size < limits.calls * 0.65; call--) {
    if (parent[call] < 0 || calleesWanted[parent[call]] === 0) continue;
    calleesWanted[parent[call]]--;
    keep(call, Keep.plain);
  }
  for (let back = 1; back <= LEAD_UP; back++) {
    for (const call of landmarks) {
      if (size >= limits.calls * 0.75) break;
      keep(call - back, Keep.plain);
    }
  }

  // The longest calls give the timeline its shape.
  all.sort((a, b) => end[b] - start[b] - (end[a] - start[a]) || a - b);
  for (let rank = 0; rank < count && size < limits.calls; rank++) keep(all[rank], Keep.plain);
  return kept;
}

/** How long the values of one call may be, by its `Keep`. Important calls get up to half of all. */
export function valueLimits(store: CallStore, kept: Uint8Array, limits: Limits): number[] {
  const sizes = (how: number): Int32Array =>
    store.columns.valuesBytes.filter((_, call) => kept[call] === how).sort();
  const [plain, important] = [sizes(Keep.plain), sizes(Keep.important)];
  const sum = (list: Int32Array): number => list.reduce((total, size) => total + size, 0);
  const share = Math.min(sum(important), Math.max(limits.bytes / 2, limits.bytes - sum(plain)));
  return [0, fairLimit(plain, limits.bytes - share), fairLimit(important, share)];
}

/** The largest limit under which all fit, so that only the longest are cut. */
function fairLimit(ascending: Int32Array, room: number): number {
  for (const [rank, size] of ascending.entries()) {
    const each = Math.floor(room / (ascending.length - rank));
    if (size > each) return each;
    room -= size;
  }
  return Infinity;
}
