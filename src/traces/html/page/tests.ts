import { counted } from "../../counted.ts";
import type { PageTest } from "../data.ts";
import { byId, element } from "./dom.ts";
import type { State } from "./state.ts";
import type { Call, Trace } from "./trace.ts";

const VERDICTS = ["failed", "unfinished", "passed", "skipped"] as const;

/** The outermost calls of one test, or those that no test led to. */
export interface Group {
  /** A place in `Summary.tests`. */
  test: number | undefined;
  roots: Call[];
}

/** Places in `tests`, the failed first. */
const ranked = (tests: readonly PageTest[]): number[] =>
  VERDICTS.flatMap((verdict) => tests.flatMap((it, at) => (it.verdict === verdict ? at : [])));

export function groupsOf({ summary, calls }: Trace): Group[] {
  const tests = [...ranked(summary.tests), undefined];
  const groups = new Map(tests.map((test): [typeof test, Group] => [test, { test, roots: [] }]));
  for (const call of calls) if (!call.caller) groups.get(call.test)!.roots.push(call);
  return [...groups.values()].filter(({ test, roots }) => test !== undefined || roots.length > 0);
}

export const isChosen = ({ tests }: State, { test }: Pick<Call, "test">): boolean =>
  tests.value?.has(test) ?? true;

export const titleOf = ({ name, attempt }: PageTest): string =>
  attempt ? `${name} (${attempt})` : name;

export const verdictOf = ({ verdict }: PageTest): HTMLElement =>
  element("span", `verdict is-${verdict}`, verdict);

/** The row above a group in the tree. */
export function groupRow({ summary }: Trace, group: Group): HTMLElement {
  if (group.test === undefined) {
    return element("div", "test-row", element("span", "title", "Outside any test"));
  }
  const test = summary.tests[group.test];
  const isLeftOut = test.calls > 0 && group.roots.length === 0;
  const row = element(
    "div",
    "test-row",
    verdictOf(test),
    element("span", "title", titleOf(test)),
    element("span", "place", test.file ?? ""),
    element("span", "count", counted(test.calls, "call") + (isLeftOut ? ", left out" : "")),
  );
  row.dataset.test = String(group.test);
  row.title = "Show only this test, or all again";
  return row;
}

/** Must come before the tree, which cannot reveal a call that the filter hides. */
export function offerTests(trace: Trace, state: State): void {
  const { tests } = trace.summary;
  if (tests.length === 0) return;
  const select = byId<HTMLSelectElement>("tests");
  const order = ranked(tests);
  const having = (verdict: string): number[] => order.filter((it) => tests[it].verdict === verdict);
  const failed = having("failed");
  select.append(new Option(`All tests (${tests.length})`, "all"));
  if (failed.length > 0) select.append(new Option(`Failed tests (${failed.length})`, "failed"));
  for (const verdict of VERDICTS) {
    const list = element("optgroup", "");
    list.label = verdict;
    for (const it of having(verdict)) list.append(new Option(titleOf(tests[it]), String(it)));
    if (list.firstChild) select.append(list);
  }
  select.hidden = false;

  const choose = (value: string): void => {
    select.value = value;
    const chosen = value === "failed" ? failed : [Number(value)];
    state.tests.set(value === "all" ? undefined : new Set(chosen));
  };
  const go = (value: string): void => {
    choose(value);
    const selected = state.selection.value?.call;
    const call =
      selected && isChosen(state, selected)
        ? selected
        : value !== "all" && trace.calls.find((it) => isChosen(state, it));
    if (call) state.selection.set({ call, by: "jump" });
  };
  select.addEventListener("change", () => go(select.value));
  byId("tree").addEventListener("mousedown", ({ target, button }) => {
    const test = (target as HTMLElement).closest<HTMLElement>(".test-row")?.dataset.test;
    if (test && button === 0) go(select.value === test ? "all" : test);
  });
  state.selection.on((selection) => {
    if (!isChosen(state, selection!.call)) choose("all");
  });
}
