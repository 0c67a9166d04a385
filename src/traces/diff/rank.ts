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
  /** It gave several answers to the same arguments within the good run. */
  varies: boolean;
}

/** What a divergence is worth, beside the first one of a test that broke. */
const WORTH = {
  /** Each one that came before it in its test may have caused it. */
  later: 0.3,
  inUnbrokenTest: 0.1,
  /** Its function reads a clock or some state, which another may have set. */
  varying: 0.5,
  afterCallee: 0.05,
  byUntracedCode: 0.02,
  faint: 0.01,
  /** Nothing that we can see caused the first one of a process. */
  firstOfProcess: 1,
};

/** Orders the functions that diverged by the evidence against each. */
export function rank(
  runs: Both<Run>,
  { identities }: Functions,
  scenes: readonly Scene[],
  { divergences, compared, diverged }: Findings,
): Suspect[] {
  const varies = (fn: number): boolean => runs[0].habit(identities[fn].good ?? -1) === "varying";
  const broken = scenes.filter(broke).length;
  const tests = scenes.filter(([, bad]) => bad?.test).length;
  const suspects = new Map<number, Suspect & { best: number }>();
  const accuse = (divergence: Divergence, worth: number): Suspect => {
    const { fn } = divergence;
    const suspect = suspects.get(fn) ?? {
      identity: identities[fn],
      score: 0,
      best: -1,
      example: divergence,
      firstIn: 0,
      compared: compared[fn] ?? 0,
      diverged: diverged[fn] ?? 0,
      varies: varies(fn),
    };
    suspects.set(fn, suspect);
    suspect.score += worth * (suspect.varies ? WORTH.varying : 1);
    const telling = worth * (broke(divergence.scene) ? 1000 : 1);
    if (telling > suspect.best) Object.assign(suspect, { best: telling, example: divergence });
    return suspect;
  };
  const shareOf = (scene: Scene): number => {
    if (broke(scene)) return 1 / broken;
    if (!scene[1]?.test) return 1 / (scenes.length - tests);
    return (broken > 0 ? WORTH.inUnbrokenTest : 1) / (tests - broken);
  };

  const inOrder = divergences.toSorted((a, b) => a.at - b.at);
  const isOwn = ({ calls, after, faint }: Divergence): boolean =>
    calls !== undefined && after === undefined && !faint;
  for (const [scene, inScene] of groupBy(inOrder, (divergence) => divergence.scene)) {
    let worth = shareOf(scene);
    for (const divergence of inScene) {
      const { calls, after, faint } = divergence;
      if (isOwn(divergence)) {
        const suspect = accuse(divergence, worth);
        if (broke(scene) && worth === shareOf(scene)) suspect.firstIn++;
        worth *= WORTH.later;
      } else if (faint) {
        if (broke(scene)) accuse(divergence, worth * WORTH.faint);
      } else if (!calls) {
        if (worth === shareOf(scene)) accuse(divergence, worth * WORTH.byUntracedCode);
      } else if (after !== undefined && varies(after)) {
        accuse(divergence, worth * WORTH.afterCallee);
      }
    }
  }
  const processes = groupBy(inOrder.filter(isOwn), ({ scene }) => scene[1]?.groups[0]?.process);
  for (const [first] of processes.values()) accuse(first, WORTH.firstOfProcess / processes.size);
  return [...suspects.values()].sort((a, b) => b.score - a.score);
}
