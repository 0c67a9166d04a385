import { diffArrays } from "diff";
import type { LineRange } from "../../engine/file.ts";

/** A search costs the square of this. A file that is rearranged more counts as changed all over. */
const MAX_MOVED_LINES = 3000;

/** The lines of `fresh` that are new, and the places where lines were only deleted. */
export function touchedLines(old: readonly string[], fresh: readonly string[]): LineRange[] {
  const ranges: LineRange[] = [];
  let [from, newFrom] = [0, 0];
  for (const [to, newTo] of [...keptLines(old, fresh), [old.length, fresh.length]]) {
    if (newTo > newFrom) ranges.push([newFrom + 1, newTo]);
    else if (to > from) ranges.push([newTo + 0.5, newTo + 0.5]);
    [from, newFrom] = [to + 1, newTo + 1];
  }
  return ranges;
}

function* keptLines(old: readonly string[], fresh: readonly string[]): Generator<[number, number]> {
  // Lines that only one side has need no search, and they are most of a large change.
  const [left, right] = [alsoIn(old, fresh), alsoIn(fresh, old)];
  const parts = diffArrays(
    left.map((index) => old[index]),
    right.map((index) => fresh[index]),
    { maxEditLength: MAX_MOVED_LINES },
  );
  let [at, newAt] = [0, 0];
  for (const { added, removed, count } of parts ?? []) {
    if (added) newAt += count;
    else if (removed) at += count;
    else for (let line = 0; line < count; line++) yield [left[at++], right[newAt++]];
  }
}

function alsoIn(lines: readonly string[], others: readonly string[]): number[] {
  const known = new Set(others);
  return lines.flatMap((line, index) => (known.has(line) ? index : []));
}
