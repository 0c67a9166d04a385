import { diffArrays } from "diff";
import type { LineRange } from "../../engine/index.ts";

/** A search costs the square of this. A file that is rearranged more counts as changed all over. */
const MAX_MOVED_LINES = 3000;

/** The lines of `fresh` that are new, and the gaps where lines were only deleted. */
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

type Pair = [old: number, fresh: number];

/** Lines that occur once are paired first, or `}` and `/**` would pair unrelated functions. */
function* keptLines(old: readonly string[], fresh: readonly string[]): Generator<Pair> {
  const [onceInOld, onceInFresh] = [occurringOnce(old), occurringOnce(fresh)];
  const anchors = common(old, fresh, (line) => onceInOld.has(line) && onceInFresh.has(line));
  let [from, newFrom] = [0, 0];
  for (const [to, newTo] of [...anchors, [old.length, fresh.length]]) {
    const [left, right] = [old.slice(from, to), fresh.slice(newFrom, newTo)];
    const [inLeft, inRight] = [new Set(left), new Set(right)];
    // Lines that only one side has need no search, and they are most of a large change.
    for (const [at, newAt] of common(left, right, (it) => inLeft.has(it) && inRight.has(it))) {
      yield [from + at, newFrom + newAt];
    }
    if (to < old.length) yield [to, newTo];
    [from, newFrom] = [to + 1, newTo + 1];
  }
}

/** Of the lines that count, the most that both sides have in the same order. */
function* common(
  old: readonly string[],
  fresh: readonly string[],
  counts: (line: string) => boolean,
): Generator<Pair> {
  const [left, right] = [old, fresh].map((lines) =>
    lines.flatMap((line, index) => (counts(line) ? index : [])),
  );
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

function occurringOnce(lines: readonly string[]): Set<string> {
  const [seen, once] = [new Set<string>(), new Set<string>()];
  for (const line of lines) {
    if (seen.has(line)) once.delete(line);
    else once.add(line);
    seen.add(line);
  }
  return once;
}
