import { type CallStore, NONE } from "../call-store.ts";

/** Tells whether two rows print the same, with all that is shown under them. */
export function likenessOf(
  store: CallStore,
  shown: Uint8Array,
): (one: number, other: number) => boolean {
  // Two hashes of 32 bits, since one would take different calls for the same in a large trace.
  const low = new Int32Array(store.count);
  const high = new Int32Array(store.count);
  const mix = (row: number, forLow: number, forHigh = forLow): void => {
    low[row] = stir(low[row] ^ forLow, 0x85ebca6b);
    high[row] = stir(high[row] ^ forHigh, 0xc2b2ae35);
  };
  const mixText = (row: number, text: string): void => {
    let one = 1;
    let other = 1;
    for (let at = 0; at < text.length; at++) {
      one = stir(one ^ text.charCodeAt(at), 0x85ebca6b);
      other = stir(other ^ text.charCodeAt(at), 0xc2b2ae35);
    }
    mix(row, one, other);
  };

  const { parent, fn, outcome, late } = store.columns;
  for (let row = store.count - 1; row >= 0; row--) {
    if (!shown[row]) continue;
    const { args, result, changed = "" } = store.call(row);
    mix(row, fn[row] * 8 + outcome[row] * 2 + late[row]);
    mixText(row, args);
    mixText(row, result);
    mixText(row, changed);
    if (parent[row] !== NONE) mix(parent[row], low[row], high[row]);
  }
  return (one, other) => low[one] === low[other] && high[one] === high[other];
}

function stir(value: number, factor: number): number {
  const product = Math.imul(value + 1, factor);
  return product ^ (product >>> 15);
}
