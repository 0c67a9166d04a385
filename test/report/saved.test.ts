import zlib from "node:zlib";
import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { enter, exit, reportOf } from "./traces.ts";

// Long enough for characters to straddle chunks.
const NAME = "größe😀".repeat(20);
const calls = (from: number) =>
  Array.from(
    { length: 1000 },
    (_, n) => enter(from + n, from + n, 0, NAME) + exit(from + n, from + n),
  ).join("");
const [FIRST, SECOND] = [calls(1), calls(1001)];
const powerShell = Buffer.from(`\uFEFF${FIRST}${SECOND}`.replaceAll("\n", "\r\n"), "utf16le");
const WHOLE = { unreadLines: 0, functions: [{ name: NAME, calls: 2000, unfinished: 0 }] };

test.for<[string, Buffer]>([
  ["two gzip files joined", Buffer.concat([zlib.gzipSync(FIRST), zlib.gzipSync(SECOND)])],
  ["UTF-16LE", powerShell],
  ["UTF-16BE", Buffer.from(powerShell).swap16()],
  ["gzipped UTF-16", zlib.gzipSync(powerShell)],
])("a trace saved as %s is read whole", ([, bytes]) => {
  const project = new Project();
  project.write("t.jsonl", bytes);
  expect(reportOf(project)).toMatchObject(WHOLE);
});

test("a gzip file that was cut short gives what it has, and a damaged one an error", () => {
  const project = new Project();
  const zipped = zlib.gzipSync(FIRST);
  project.write("cut.gz", zipped.subarray(0, zipped.length / 2));
  expect(reportOf(project, "cut.gz").calls).toBeGreaterThan(300);
  project.write("bad.gz", zipped.fill(0xff, 10, 100));
  const { code, err } = project.try(["report", "bad.gz"]);
  expect([code, err]).toEqual([2, expect.stringContaining("bad.gz: is a damaged gzip file")]);
});

test("- is standard input", () => {
  const project = new Project({ "t.jsonl": FIRST });
  const report = (input: string, ...more: string[]) =>
    project.try(["report", "--json", ...more, "-"], { input });
  expect(JSON.parse(report(SECOND, "t.jsonl").out)).toMatchObject(WHOLE);
  expect(report("").err).toContain("standard input: the trace is empty");
  expect(report("[+] Entering a()\n").err).toContain("standard input: is a text trace");
});
