import { Outcome, threw } from "./data.ts";
import type { CallStore } from "./store.ts";

/** Tells the calls where an error began from those that it only passed through. */
export function markPassedErrors({ count, columns }: CallStore): void {
  const { parent, outcome, error, end } = columns;
  for (let call = 0; call < count; call++) {
    const caller = parent[call];
    if (caller < 0 || !threw(outcome[call]) || !threw(outcome[caller])) continue;
    if (error[call] === error[caller] && end[call] <= end[caller]) outcome[caller] = Outcome.passed;
  }
}

/** Every call, each followed by those below it, with the roots of one process together. */
export function treeOrder({ count, columns: { parent, process } }: CallStore): Int32Array {
  const size = new Int32Array(count).fill(1);
  const processSizes = new Map<number, number>();
  for (let call = count - 1; call >= 0; call--) {
    if (parent[call] >= 0) size[parent[call]] += size[call];
    else processSizes.set(process[call], (processSizes.get(process[call]) ?? 0) + size[call]);
  }
  const order = new Int32Array(count);
  const nextChild = new Int32Array(count);
  const nextRoot = new Map<number, number>();
  let taken = 0;
  for (let call = 0; call < count; call++) {
    let place: number;
    if (parent[call] >= 0) {
      place = nextChild[parent[call]];
      nextChild[parent[call]] += size[call];
    } else {
      place = nextRoot.get(process[call]) ?? taken;
      if (!nextRoot.has(process[call])) taken += processSizes.get(process[call])!;
      nextRoot.set(process[call], place + size[call]);
    }
    order[place] = call;
    nextChild[call] = place + 1;
  }
  return order;
}
