import type { CallGroup } from "../call-store.ts";
import type { TracedTest } from "../call.ts";
import { mix } from "./hash.ts";
import { groupBy, pairBy } from "./lists.ts";
import type { Functions } from "./pair-functions.ts";
import type { Both, Run } from "./run.ts";

/** One run's part in a scene. */
export interface Take {
  test?: TracedTest;
  /** None for a test that made no call. */
  groups: CallGroup[];
}

/** A test, or what a process did outside tests, in both runs or in one. */
export type Scene = Both<Take | undefined>;

export const broke = ([good, bad]: Scene): boolean =>
  good?.test?.verdict === "passed" &&
  bad?.test !== undefined &&
  bad.test.verdict !== "passed" &&
  bad.test.verdict !== "skipped";

export function rootsOf({ store }: Run, take: Take | undefined): number[] {
  if (take?.groups.length === 1) return store.children(take.groups[0]);
  return (take?.groups ?? []).flatMap((group) => store.children(group)).sort((a, b) => a - b);
}

export function pairScenes(runs: Both<Run>, { numbers }: Functions): Scene[] {
  const tests = runs.map(testsOf);
  // A trace of the first release knows no tests, so the other's are no use.
  const byTest = tests.every((side) => side.length > 0);
  const processes = runs.map(({ store }) =>
    [...groupBy(store.groups, ({ process }) => process).values()].map((groups) => ({
      groups: groups.filter(({ test }) => !byTest || !test),
      firstTest: byTest ? groups.find(({ test }) => test)?.test : undefined,
    })),
  );
  const signature = (calls: number, withArgs: boolean) => (take: Take, side: 0 | 1) => {
    const { store, columns } = runs[side];
    const key = (call: number): number =>
      mix(numbers[side][store.columns.fn[call]], withArgs ? columns.looseArgs[call] : 0);
    return rootsOf(runs[side], take)
      .slice(0, calls)
      .reduce((sum, call) => (sum + key(call)) | 0, 0);
  };
  const outside = pairBy(processes[0], processes[1], [
    ({ firstTest }) => firstTest && `${firstTest.file}\0${firstTest.name}`,
    ({ firstTest }) => firstTest?.file,
    signature(Infinity, true),
    signature(1, true),
    signature(1, false),
    () => "any",
  ]).filter((pair) => pair.some((take) => take?.groups.length));
  if (!byTest) return outside;
  const inside = pairBy(tests[0], tests[1], [
    ({ test }) => `${test?.file}\0${test?.name}`,
    // A test that never ended has no file.
    ({ test }) => test?.name,
  ]);
  return [...outside, ...inside];
}

function testsOf({ store }: Run): Take[] {
  const groups = groupBy(store.groups, ({ test }) => test);
  const tests = [...new Set([...groups.keys(), ...store.tests])].filter((test) => !!test);
  return tests
    .filter((test) => test.verdict !== "skipped" || groups.has(test))
    .sort((a, b) => a.index - b.index)
    .map((test) => ({ test, groups: groups.get(test) ?? [] }));
}
