/** An error that the code did not have before it was wrapped. */
export interface Fault<Wrapper> {
  /** The same from one trial to the next. */
  id: string;
  /** The innermost wrapper around it. */
  inside?: Wrapper;
  /** For an error in an added import, the wrappers that cannot do without it. */
  dooms?: readonly Wrapper[];
}

/** Compiles with all wrappers but these. */
export type Trial<Wrapper> = (without: ReadonlySet<Wrapper>) => Promise<Fault<Wrapper>[]>;

/** Whether a trial's faults show the one that a wrapper is blamed for. */
type Evidence<Wrapper> = (fault: Fault<Wrapper>) => boolean;

/** The wrappers to leave out so that no fault is left. Every step tests many of them at once. */
export async function findCulprits<Wrapper>(
  wrappers: readonly Wrapper[],
  faults: Fault<Wrapper>[],
  trial: Trial<Wrapper>,
): Promise<Set<Wrapper>> {
  const out = new Set<Wrapper>();
  const suspects = new Map<Wrapper, Evidence<Wrapper>>();
  while (faults.length > 0 && out.size < wrappers.length) {
    const { size } = out;
    for (const { inside, dooms = [] } of faults) {
      for (const wrapper of dooms) out.add(wrapper);
      if (!inside || out.has(inside)) continue;
      out.add(inside);
      suspects.set(inside, (fault) => fault.inside === inside);
    }
    if (out.size === size) {
      const rest = wrappers.filter((wrapper) => !out.has(wrapper));
      for (const { candidates, ids } of await bisect(rest, faults, out, trial)) {
        out.add(candidates[0]);
        suspects.set(candidates[0], (fault) => ids.includes(fault.id));
      }
    }
    faults = await trial(out);
  }
  await putBack(await inDoubt(suspects, out, trial), out, trial);
  return out;
}

interface Search<Wrapper> {
  candidates: readonly Wrapper[];
  ids: string[];
}

/** Halves the candidates of every fault in the same trial, until each fault has one. */
async function bisect<Wrapper>(
  wrappers: readonly Wrapper[],
  faults: readonly Fault<Wrapper>[],
  out: ReadonlySet<Wrapper>,
  trial: Trial<Wrapper>,
): Promise<Search<Wrapper>[]> {
  let searches: Search<Wrapper>[] = [{ candidates: wrappers, ids: faults.map(({ id }) => id) }];
  while (searches.some(({ candidates }) => candidates.length > 1)) {
    const halves = searches.map(({ candidates }) => halve(candidates));
    const left = await trial(new Set([...out, ...halves.flatMap(([first]) => first)]));
    const stays = new Set(left.map(({ id }) => id));
    searches = searches
      .flatMap((search, index) => {
        const [first, second] = halves[index];
        if (first.length === 0) return search;
        return [
          { candidates: first, ids: search.ids.filter((id) => !stays.has(id)) },
          { candidates: second, ids: search.ids.filter((id) => stays.has(id)) },
        ];
      })
      .filter(({ ids }) => ids.length > 0);
  }
  return searches;
}

/** The suspects that were seen without their fault, which may be another suspect's doing. */
async function inDoubt<Wrapper>(
  suspects: ReadonlyMap<Wrapper, Evidence<Wrapper>>,
  out: ReadonlySet<Wrapper>,
  trial: Trial<Wrapper>,
): Promise<Wrapper[]> {
  if (out.size < 2) return [];
  const doubted = new Set<Wrapper>();
  for (const group of separatingGroups([...suspects.keys()])) {
    const faults = await trial(without(out, group));
    for (const wrapper of group) if (!faults.some(suspects.get(wrapper)!)) doubted.add(wrapper);
  }
  return [...doubted];
}

/**
 * Groups such that each item is in some group without any given other: 6 for 20 items, 13 for 1,000.
 * An item's groups are the bits of a number, and all the numbers have as many bits set.
 */
function separatingGroups<Item>(items: readonly Item[]): Item[][] {
  for (let count = 2; ; count++) {
    const codes = Array.from({ length: 2 ** count }, (_, code) => code).filter(
      (code) => code.toString(2).replaceAll("0", "").length === count >> 1,
    );
    if (codes.length < items.length) continue;
    return Array.from({ length: count }, (_, bit) =>
      items.filter((_, index) => codes[index] & (1 << bit)),
    ).filter((group) => group.length > 0);
  }
}

/** Takes from `out` each of the group that compiles beside the wrappers that are in. */
async function putBack<Wrapper>(
  group: readonly Wrapper[],
  out: Set<Wrapper>,
  trial: Trial<Wrapper>,
): Promise<void> {
  if (group.length === 0) return;
  if ((await trial(without(out, group))).length === 0) {
    for (const wrapper of group) out.delete(wrapper);
  } else if (group.length > 1) {
    for (const half of halve(group)) await putBack(half, out, trial);
  }
}

function halve<Item>(items: readonly Item[]): Item[][] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}

function without<Item>(all: ReadonlySet<Item>, some: readonly Item[]): Set<Item> {
  const rest = new Set(all);
  for (const item of some) rest.delete(item);
  return rest;
}
