export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Pairs the items that are left on each side by one key after another, and those of a key in order. */
export function pairBy<T>(
  good: readonly T[],
  bad: readonly T[],
  keys: readonly ((item: T, side: 0 | 1) => unknown)[],
): [T | undefined, T | undefined][] {
  const pairs: [T | undefined, T | undefined][] = [];
  for (const keyOf of keys) {
    const waiting = groupBy(good.toReversed(), (item) => keyOf(item, 0));
    const taken = new Set<T>();
    bad = bad.filter((item) => {
      const key = keyOf(item, 1);
      const partner = key === undefined ? undefined : waiting.get(key)?.pop();
      if (partner === undefined) return true;
      pairs.push([partner, item]);
      taken.add(partner);
      return false;
    });
    good = good.filter((item) => !taken.has(item));
  }
  for (const item of good) pairs.push([item, undefined]);
  for (const item of bad) pairs.push([undefined, item]);
  return pairs;
}
