import fs from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { enter, exit, fieldsOf, reportOf, withTrace } from "./traces.ts";

const ENTER = enter(0, 1, 0, "f");
const EXIT = exit(9, 1);
const ADVICE = "run the program with an FNWRAP_OUT that ends in .jsonl";

test.each([
  ["a torn last line", [ENTER, EXIT, ENTER.slice(0, 30)], 1],
  ["a torn line that the next run appended to", [EXIT.slice(0, 30), ENTER, EXIT], 1],
  ["foreign lines", [ENTER, 'npm WARN\nnull\n{"level":30}\n{"v":5,"writer":"me"}\n', EXIT], 4],
  ["fields of the wrong type", [ENTER, enter(-1, 2, 0, "g"), enter(1, 3, 0, 5), EXIT], 2],
  ["an unknown event", [ENTER, exit(1, 1, { event: "pause" }), EXIT], 1],
  ["repeated events", [ENTER, ENTER, EXIT, EXIT], 2],
  ["a line of 20 MB", ["x".repeat(20e6), ENTER, EXIT], 1],
  ["a BOM, CRLF and blank lines", ["\uFEFF", `${ENTER}\n${EXIT}`.replaceAll("\n", "\r\n")], 0],
  ["an unknown field", [ENTER, exit(9, 1, { colour: "red" })], 0],
])("%s: the call is still read", (_, parts, unread) => {
  const { out, err } = withTrace(...parts).fnwrap("report", "t.jsonl", "--json");
  const report = JSON.parse(out);
  expect(fieldsOf(report, "calls", "totalMicroseconds")).toEqual({ f: [1, 9] });
  expect(report.unreadLines).toBe(unread);
  expect(err.includes(`Passed over ${unread} torn or foreign line`)).toBe(unread > 0);
});

test("a character is whole across the reader's blocks", () => {
  const name = "☕".repeat(100_000);
  expect(reportOf(withTrace(enter(0, 1, 0, name))).functions[0].name).toBe(name);
});

test("an error is kept when its call's entry is lost", () => {
  const report = reportOf(withTrace(exit(5, 3, { event: "throw", name: "f" })));
  expect(fieldsOf(report, "calls", "errors")).toEqual({ f: [1, 1] });
});

test("several traces make one report, and one that is named twice counts once", () => {
  const other = enter(0, 1, 0, "f", { writer: "8.0.a" });
  const project = new Project({ "a.jsonl": ENTER + EXIT, "b.jsonl": other, "c.jsonl": "" });
  const report = reportOf(project, "a.jsonl", "b.jsonl", "c.jsonl", "./a.jsonl");
  expect(report).toMatchObject({ calls: 2, processes: 2, unreadLines: 0 });
});

test.each([
  [null, "no such file (ENOENT)"],
  ["", "the trace is empty, so no wrapped function was called"],
  ["[+] Entering f()\n", `is a text trace; ${ADVICE}`],
  ['{"level":30}\n', `holds no trace events; ${ADVICE}`],
  [
    ENTER + exit(1, 1, { v: 2 }),
    "has trace format 2, and this fnwrap reads only format 1; update fnwrap",
  ],
])("%j is refused, and no file changes", (trace, message) => {
  const project = new Project({ "t.jsonl": trace, "old.html": "kept" });
  const before = project.snapshot();
  const result = project.try(["report", "t.jsonl", "--html", "old.html", "--chrome", "new.json"]);
  expect(result).toMatchObject({ code: 2, out: "", err: `error: t.jsonl: ${message}\n` });
  expect(project.snapshot()).toEqual(before);
});

test.each([
  [["--html", "other.jsonl"], "other.jsonl: that is a trace's name"],
  [["--html", "--json"], "--json: --html needs a file's name, as in --html trace.html"],
  [["--chrome", "-"], "-: --chrome needs a file's name, as in --chrome trace.json"],
  [["--chrome", "link"], "link: it is the trace"],
  [["--chrome", "out", "--html", "./out"], "./out: --chrome and --html need a file each"],
])("%j overwrites nothing", (flags, message) => {
  const project = new Project({ "t.jsonl": ENTER, "other.jsonl": ENTER });
  fs.linkSync(project.path("t.jsonl"), project.path("link"));
  const before = project.snapshot();
  const result = project.try(["report", ...flags, "t.jsonl"]);
  expect(result).toMatchObject({ code: 2, err: `error: cannot write ${message}\n` });
  expect(project.snapshot()).toEqual(before);
});

test("without a temporary folder, --chrome names it and writes nothing", () => {
  const project = withTrace(ENTER, EXIT);
  const before = project.snapshot();
  const env = { TMPDIR: project.path("missing") };
  const { code, err } = project.try(["report", "t.jsonl", "--chrome", "c.json"], { env });
  expect(code).toBe(2);
  expect(err).toContain(`cannot write a temporary file in ${env.TMPDIR}: no such file`);
  expect(project.snapshot()).toEqual(before);
});
