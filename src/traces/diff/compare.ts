import { type Palette, PLAIN } from "../call-lines.ts";
import type { CallFunction } from "../call-store.ts";
import { counted } from "../counted.ts";
import { nameOfTrace, STDIN } from "../input.ts";
import { readTraces } from "../read.ts";
import { brief, formatSuspects } from "./format.ts";
import { Judge } from "./judge.ts";
import { CallPairer } from "./pair-calls.ts";
import { pairFunctions } from "./pair-functions.ts";
import { pairScenes } from "./pair-scenes.ts";
import { rank } from "./rank.ts";
import { type Both, Run } from "./run.ts";
import { caveats, testChanges } from "./summary.ts";
import { Walk } from "./walk.ts";

export interface DiffOptions {
  /** What the text calls the two runs. By default, their files. */
  labels?: Both<string>;
  palette?: Palette;
}

export interface Diff {
  same: boolean;
  /** The functions that behaved differently, the likeliest cause first. */
  suspects: Pick<CallFunction, "name" | "file" | "line">[];
  /** One screen, with what the traces hold escaped. */
  text: string;
}

/** Compares the trace of a good run with that of a bad one. */
export async function diffTraces(
  good: string,
  bad: string,
  { labels = [nameOfTrace(good), nameOfTrace(bad)], palette = PLAIN }: DiffOptions = {},
): Promise<Diff> {
  if (good === STDIN && bad === STDIN) throw new Error("only one of the traces can be stdin");
  const runs: Run[] = [];
  try {
    for (const [side, trace] of [good, bad].entries()) {
      const run = (runs[side] = new Run(labels[side]));
      run.finish(await readTraces([trace], [run.store, run]));
    }
    return compare([runs[0], runs[1]], palette);
  } finally {
    for (const { store } of runs) store.close();
  }
}

function compare(runs: Both<Run>, palette: Palette): Diff {
  const functions = pairFunctions([runs[0].store.functions, runs[1].store.functions]);
  const scenes = pairScenes(runs, functions);
  const judge = new Judge(runs);
  const walk = new Walk(runs, new CallPairer(runs, functions), judge);
  // A test that only one run has says nothing about a function.
  const shared = scenes.filter(
    (scene) => scene.every((take) => take) || !scene.some((take) => take?.test),
  );
  for (const scene of shared) walk.through(scene);
  const suspects = rank(runs, functions, shared, walk.findings);

  const changes = testChanges(runs, scenes);
  const same = suspects.length === 0 && changes.length === 0;
  const sizes = runs.map(
    ({ store, label }) => `${counted(store.count, "call")} in ${brief(label)}`,
  );
  const lines = [
    `The runs ${same ? "behaved the same" : "differ"}: ${sizes.join(", ")}.`,
    ...changes,
  ];
  if (suspects.length > 0) {
    lines.push(...formatSuspects(suspects, runs, palette));
  } else {
    if (!same) lines.push("No traced function behaved differently.");
    const faint = new Set(walk.findings.divergences.map(({ fn }) => fn));
    const names = [...faint].map((fn) => functions.identities[fn].place.name).join(", ");
    if (names) lines.push(`Passed over what looks random in the results of ${brief(names)}.`);
  }
  const notes = caveats(runs, judge.comparesChanges);
  if (notes.length > 0) lines.push("", ...notes);
  return {
    same,
    suspects: suspects.map(({ identity: { place } }) => ({
      name: place.name,
      file: place.file,
      line: place.line,
    })),
    text: `${lines.join("\n")}\n`,
  };
}
