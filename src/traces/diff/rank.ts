import { groupBy } from "./lists.ts";
import type { Functions, Identity } from "./pair-functions.ts";
import { broke, type Scene } from "./pair-scenes.ts";
import type { Both, Run } from "./run.ts";
import type { Divergence, Findings } from "./walk.ts";

export interface Suspect {
  identity: Identity;
  score: number;
  /** The divergence that says most. */
  example: Divergence;
  /** The tests that broke and in which it diverged before any other function. */
  firstIn: number;
  /** Its pairs of calls that were given the same, and those of them that diverged. */
  compared: number;
  diverged: number;
  /** Its result also varies for the same arguments within the good run. */
  varies: boolean;
}

/** What a divergence is worth, beside the first one of a test that broke. */
const WORTH = {
  /** After one that is sure to be a cause, since this may be its consequence. */
  later: 0.25,
  inUnbrokenTest: 0.1,
  /** Only its result differs, and that varies anyway: it reads chance, or state that another set. */
  reading: 0.6,
  /** The same, in a function whose results also differ in tests that did not break. */
  harmlessReading: 0.25,
  afterCallee: 0.05,
  byUntracedCode: 0.02,
  faint: 0.01,
  /** Added for the first of a process, which nothing that we can see has caused. */
  firstOfProcess: 0.6,
};

const isOwn = ({ calls, after, faint }: Divergence): boolean =>
  calls !== undefined && after === undefined && !faint;

/** Orders the functions that diverged by the evidence against each. */
export function rank(
  runs: Both<Run>,
  { identities }: Functions,
  scenes: readonly Scene[],
  { divergences, compared, diverged }: Findings,
): Suspect[] {
  const varies = (fn: number): boolean => runs[0].habit(identities[fn].good ?? -1) === "varying";
  const shareOf = sharesOf(scenes);
  const inOrder = divergences.toSorted((a, b) => a.at - b.at);
  const own = inOrder.filter(isOwn);
  const harmless = new Set(
    own.filter(({ scene }) => scene[1]?.test?.verdict === "passed").map(({ fn }) => fn),
  );
  const trustIn = ({ fn, calls, callees }: Divergence): number => {
    if (!calls || callees || !varies(fn)) return 1;
    if (runs[0].columns.looseChanged[calls[0]] !== runs[1].columns.looseChanged[calls[1]]) return 1;
    return harmless.has(fn) ? WORTH.harmlessReading : WORTH.reading;
  };

  const readers = new Set(own.filter((divergence) => trustIn(divergence) < 1).map(({ fn }) => fn));

  const suspects = new Map<number, Suspect>();
  const bests = new Map<number, number>();
  const accuse = (example: Divergence, worth: number): Suspect => {
    const { fn } = example;
    const counts = { firstIn: 0, compared: compared[fn] ?? 0, diverged: diverged[fn] ?? 0 };
    const suspect = suspects.get(fn) ?? {
      identity: identities[fn],
      score: 0,
      example,
      varies: readers.has(fn),
      ...counts,
    };
    suspects.set(fn, suspect);
    suspect.score += worth;
    const telling = worth + Number(isOwn(example) && broke(example.scene));
    if (telling > (bests.get(fn) ?? 0)) {
      suspect.example = example;
      bests.set(fn, telling);
    }
    return suspect;
  };

  for (const [scene, inScene] of groupBy(inOrder, (divergence) => divergence.scene)) {
    let worth = shareOf(scene);
    let isFirst = true;
    for (const divergence of inScene) {
      if (isOwn(divergence)) {
        const trust = trustIn(divergence);
        const suspect = accuse(divergence, worth * trust);
        if (isFirst && broke(scene)) suspect.firstIn++;
        isFirst = false;
        worth *= 1 - trust * (1 - WORTH.later);
      } else if (divergence.faint) {
        if (broke(scene)) accuse(divergence, worth * WORTH.faint);
      } else if (!divergence.calls) {
        if (isFirst) accuse(divergence, worth * WORTH.byUntracedCode);
      } else if (readers.has(divergence.after ?? -1)) {
        accuse(divergence, worth * WORTH.afterCallee);
      }
    }
  }
  const processes = groupBy(own, ({ scene }) => scene[1]?.groups[0]?.process);
  for (const [first] of processes.values()) {
    accuse(first, (trustIn(first) * WORTH.firstOfProcess) / processes.size);
  }
  return [...suspects.values()].sort((a, b) => b.score - a.score);
}

/** The tests that broke share one vote, and so do the processes' calls outside tests. */
function sharesOf(scenes: readonly Scene[]): (scene: Scene) => number {
  const broken = scenes.filter(broke).length;
  const tests = scenes.filter(([, bad]) => bad?.test).length;
  return (scene) => {
    if (broke(scene)) return 1 / broken;
    if (!scene[1]?.test) return 1 / (scenes.length - tests);
    return (broken > 0 ? WORTH.inUnbrokenTest : 1) / (tests - broken);
  };
}
