import { escapeControls } from "../../runtime/core/escape.ts";
import type { Palette } from "../call-lines.ts";
import type { CallGroup, CallStore } from "../call-store.ts";
import type { TracedTest } from "../call.ts";
import { type Filters, isWantedTest } from "./filters.ts";
import type { Trees } from "./trees.ts";

export interface Section {
  headings: string[];
  /** None for a failed test that made no call. */
  group?: CallGroup;
}

/** Process by process, and test by test within each. */
export function sectionsOf(
  store: CallStore,
  trees: Trees,
  filters: Filters,
  palette: Palette,
): Section[] {
  const processes = new Map<string, CallGroup[]>();
  for (const group of store.groups) {
    if (!processes.has(group.process)) processes.set(group.process, []);
    if (trees.has(group)) processes.get(group.process)!.push(group);
  }
  // A test's name says more than the pid of its runner's worker.
  const namesProcesses = processes.size > 1 && !filters.failed && filters.test === undefined;
  const sections = [...processes].flatMap(([process, groups]) => {
    const hasTests = groups.some(({ test }) => test);
    return groups.map((group, position): Section => {
      const headings = namesProcesses && position === 0 ? [palette.bold(`# ${process}`)] : [];
      if (hasTests) headings.push(testHeading(group.test, palette));
      return { headings, group };
    });
  });
  const quiet = quietFailures(store, filters).map((test) => ({
    headings: [testHeading(test, palette)],
  }));
  return [...sections, ...quiet];
}

/** Left out, they would seem to have passed. */
function quietFailures(store: CallStore, filters: Filters): TracedTest[] {
  const { failed, fn, grep, errors, slow, last } = filters;
  const asksForCalls = errors || [fn, grep, slow, last].some((filter) => filter !== undefined);
  if (!failed || asksForCalls) return [];
  const withCalls = new Set(store.groups.map(({ test }) => test));
  return [...store.tests].filter((test) => isWantedTest(test, filters) && !withCalls.has(test));
}

/** `## prices soup (failed)  test/price.test.js` */
function testHeading(test: TracedTest | undefined, palette: Palette): string {
  if (!test) return palette.bold("## Outside any test");
  const title = palette.bold(`## ${escapeControls(test.name)} (${test.verdict ?? "did not end"})`);
  const file = test.file === undefined ? "" : `  ${palette.dim(escapeControls(test.file))}`;
  return (test.verdict === "failed" ? palette.red(title) : title) + file;
}
