import { expect, test } from "vitest";
import { chromeOf, enter, exit, record, traced, withTrace } from "./traces.ts";

const slicesOf = (project) => chromeOf(project).filter(({ ph }) => ph === "X");
const byName = (slices) => Object.fromEntries(slices.map((slice) => [slice.name, slice]));

test("a slice has its times from zero, its values as text and its outcome", () => {
  const args = 'a = "}]}\n"';
  const project = withTrace(
    enter(1000, 1, 0, "hang"),
    enter(1010, 2, 1, "f", { args }),
    exit(1030, 2, { event: "throw", value: "Error: no" }),
  );
  project.write("t.json", "an older and longer file ".repeat(100));
  const { f, hang } = byName(slicesOf(project));
  expect(f).toMatchObject({ ts: 10, dur: 20, args: { arguments: args, error: "Error: no" } });
  expect(hang).toMatchObject({ ts: 0, dur: 30, tid: f.tid, args: { unfinished: true } });
});

test("concurrent calls get a track each, with their children, and free tracks are reused", () => {
  const entries = [enter(0, 1, 0, "a"), enter(1, 2, 0, "b"), enter(2, 3, 1, "inA")];
  const rest = [enter(3, 4, 2, "inB"), exit(4, 3), exit(5, 1), exit(6, 4), exit(7, 2)];
  const { a, b, inA, inB, c } = byName(
    slicesOf(withTrace(...entries, ...rest, enter(8, 5, 0, "c"), exit(9, 5))),
  );
  expect(a.tid).not.toBe(b.tid);
  expect([inA.tid, inB.tid]).toEqual([a.tid, b.tid]);
  expect([a.tid, b.tid]).toContain(c.tid);
});

test("the slices of a real concurrent program nest on every track", () => {
  const project = traced(`async function node(n) {
    if (n > 80) return;
    await new Promise((resolve) => setTimeout(resolve, n % 3));
    for await (const child of children(n)) child % 4 ? node(child) : await node(child);
  }
  async function* children(n) { yield* [2 * n, 2 * n + 1]; }
  await node(1);`);
  record(project);
  const slices = slicesOf(project);
  const end = (slice) => slice.ts + slice.dur;
  const cross = (a, b) => a.tid === b.tid && a.ts < b.ts && b.ts < end(a) && end(a) < end(b);
  expect(slices.length).toBe(161 + 80);
  expect(slices.filter((a) => slices.some((b) => cross(a, b)))).toEqual([]);
});

test("a callee that starts with its caller comes after it", () => {
  const project = withTrace(
    enter(1, 1, 0, "outer") + enter(1, 2, 1, "first") + exit(1, 2),
    enter(1, 3, 1, "second") + enter(1, 4, 3, "inner") + exit(2, 4) + exit(2, 3) + exit(2, 1),
  );
  const slices = chromeOf(project).filter(({ ph }) => ph === "X");
  expect(slices.map(({ name }) => name)).toEqual(["outer", "first", "second", "inner"]);
});
