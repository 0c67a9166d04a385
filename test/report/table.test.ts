import { expect, test } from "vitest";
import { lines } from "../support/project.ts";
import { enter, exit, fieldsOf, reportOf, withTrace } from "./traces.ts";

const timesOf = (...events) =>
  fieldsOf(reportOf(withTrace(...events)), "totalMicroseconds", "selfMicroseconds");

test("the table has the longest self time first, and the totals go to stderr", () => {
  const { out, err } = withTrace(
    enter(0, 1, 0, "checkout"),
    enter(100, 2, 1, "Cart.total"),
    exit(2600, 2, { event: "throw" }),
    exit(3000, 1),
  ).fnwrap("report", "t.jsonl");
  expect(lines(out)).toEqual([
    "calls  errors  total   self  function",
    "    1       1  2.5ms  2.5ms  Cart.total",
    "    1       0  3.0ms  500µs  checkout",
  ]);
  expect(err).toBe("2 calls from 1 process.\n");
});

test("recursion counts each moment once", () => {
  const entries = [enter(0, 1, 0, "even"), enter(10, 2, 1, "odd"), enter(30, 3, 2, "even")];
  expect(timesOf(...entries, exit(70, 3), exit(80, 2), exit(100, 1))).toEqual({
    even: [100, 70],
    odd: [70, 30],
  });
});

test("self time is the time with no child open, however children overlap", () => {
  const entries = [enter(0, 1, 0, "all"), enter(10, 2, 1, "a"), enter(20, 3, 1, "b")];
  expect(timesOf(...entries, exit(60, 2), exit(90, 3), exit(100, 1))).toEqual({
    all: [100, 20],
    a: [50, 50],
    b: [70, 70],
  });
});

test("a child that outlives its parent, or starts after it, takes only the overlap", () => {
  const events = [enter(0, 1, 0, "start"), enter(10, 2, 1, "job"), exit(30, 1), exit(90, 2)];
  expect(timesOf(...events, enter(200, 3, 1, "timer"), exit(205, 3))).toEqual({
    start: [30, 10],
    job: [80, 80],
    timer: [5, 5],
  });
});

test("a generator's time stays with whoever resumes it", () => {
  const entries = [enter(0, 1, 0, "sum"), enter(10, 2, 1, "items", { kind: "generator" })];
  expect(timesOf(...entries, enter(20, 3, 1, "f"), exit(25, 3), exit(90, 2), exit(100, 1))).toEqual(
    { sum: [100, 95], items: [80, 0], f: [5, 5] },
  );
});

test("processes with the same ids and pid stay apart, and their times add up", () => {
  const other = { writer: "7.0.b" };
  const entries = [enter(0, 1, 0, "f"), enter(5, 1, 0, "f", other)];
  expect(timesOf(...entries, exit(10, 1), exit(25, 1, other))).toEqual({ f: [30, 30] });
});

test("a call that never exited is unfinished, unless it has no exit to report", () => {
  const project = withTrace(enter(0, 1, 0, "hang"), enter(40, 2, 1, "App", { kind: "entry-only" }));
  expect(lines(project.fnwrap("report", "t.jsonl").out)).toEqual([
    "calls  errors  unfinished  total  self  function",
    "    1       0           1   40µs  40µs  hang",
    "    1       0           0    0µs   0µs  App",
  ]);
});

test("a name cannot forge a line or drive the terminal", () => {
  const name = "f\n    9  forged\r\x1b[2J\x9b31m\u202e\u2028";
  const project = withTrace(enter(0, 1, 0, name, { args: name }), exit(1, 1, { value: name }));
  expect(lines(project.fnwrap("report", "t.jsonl").out).slice(1)).toEqual([
    String.raw`    1       0    1µs   1µs  f\n    9  forged\r\u001b[2J\u009b31m\u202e\u2028`,
  ]);
  const json = project.fnwrap("report", "t.jsonl", "--json").out;
  expect(json).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(json).functions[0].name).toBe(name);
});
