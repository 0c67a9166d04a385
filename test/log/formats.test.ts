import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import * as L from "../../src/log/index.ts";
import { lines, Project, repository } from "../support/project.ts";
import { MAIN, messagesIn, numbers, program, recordsIn, setup } from "./support.ts";

const FROZEN = `${repository}/test/frozen/logs`;
const FORMATS = { line: L.lineFormat({ utc: true }), json: L.jsonFormat() };
const TIME = Date.UTC(2026, 0, 5, 18, 22, 39) + 159.642;
const base = { time: TIME, logger: "", file: undefined, line: undefined, keys: {} };
const SAMPLE: L.LogRecord[] = [
  { ...base, level: "info", file: "main.ts", line: 3, message: "ready" },
  { ...base, level: "trace", message: "" },
  { ...base, level: "debug", logger: "shard:1", message: '[a.ts:1] {"not":"keys"} é😀' },
  { ...base, level: "warn", file: "[id].ts", line: 12, logger: "db.pool", message: "C:\\new\t1" },
  { ...base, level: "error", message: "a\r\n\x1b[1m\u2028", keys: { req_id: 7, a: ["]\n"] } },
];

test.each([
  ["line", "v1.log"],
  ["json", "v1.jsonl"],
])("the %s format is as in the frozen %s, which is read whole", async (name, file) => {
  const onSkip = (text: string) => expect.unreachable(text);
  expect(await recordsIn(`${FROZEN}/${file}`, { utc: true, onSkip })).toEqual(SAMPLE);
  expect(SAMPLE.map(FORMATS[name])).toEqual(lines(fs.readFileSync(`${FROZEN}/${file}`, "utf8")));
});

test.each(["line", "json"])("any record comes back from the %s format", async (name) => {
  const awkward = [...'\n\r\t\\[]: {}"nxu01\0\x1b\x85\u2028😀', "\ud800", "\udc00", "\\x5d"];
  const text = fc.string({ unit: fc.constantFrom(...awkward) });
  const keys = fc.dictionary(text, fc.oneof(text, fc.jsonValue()));
  const record = fc.record({
    time: fc.integer({ min: 0, max: 4e15 }).map((micros) => micros / 1000),
    level: fc.constantFrom("trace", "debug", "info", "warn", "error"),
    logger: text,
    file: fc.option(text, { nil: undefined }),
    message: text,
    keys: keys.map((value) => JSON.parse(JSON.stringify(value))),
  });
  const records = fc.sample(record, { numRuns: 3000, seed: 1 });
  const placed = records.map((one) => ({ ...one, line: one.file === undefined ? undefined : 1 }));
  const project = new Project({ "a.log": placed.map((one) => `${FORMATS[name](one)}\n`).join("") });
  expect(await recordsIn(project.path("a.log"), { utc: true })).toEqual(placed);
});

test("a newline cannot forge a record, in any format", async () => {
  const project = new Project();
  const formats = [undefined, L.jsonFormat(), (record) => `${record.message}\n`];
  setup({ sinks: formats.map((format, i) => L.fileSink(project.path(`${i}.log`), { format })) });
  const forged = "x\n[2026-01-05 18:22:39.159642][ERROR] forged\r";
  L.getLogger(forged).info(forged, { [forged]: forged });
  for (const i of numbers(3)) expect(project.read(`${i}.log`)).toMatch(/^[^\r\n]+\n$/);
});

test("keys that JSON cannot hold are still written", () => {
  const shared = { a: 1 };
  const loop: Record<string, unknown> = { twice: [shared, shared] };
  loop.self = loop;
  const error = Object.assign(new Error("no", { cause: "why" }), { code: "E_NO" });
  const bad = { toJSON: () => expect.unreachable() };
  const keys = { loop, error, bad, big: 1n, nan: NaN, map: new Map([[1, new Set([2])]]) };
  expect(JSON.parse(FORMATS.json({ ...SAMPLE[1], keys })).keys).toEqual({
    loop: { twice: [shared, shared], self: "[circular]" },
    error: { name: "Error", message: "no", stack: error.stack, cause: "why", code: "E_NO" },
    ...{ bad: "[unreadable]", big: "1", nan: "NaN", map: [[1, [2]]] },
  });
});

test("times are local, follow a pattern, and are read back", () => {
  const project = program(`const time = ${TIME};
    console.log(L.timeFormat("%d.%m.%Y %H:%M:%S.%3f %z 100%%")(time));
    const zoned = L.lineFormat({ time: "%Y-%m-%dT%H:%M:%S.%6f%z" });
    const formats = [L.lineFormat(), zoned, L.lineFormat({ time: "%H:%M" })];
    L.setupLog({ sinks: formats.map((format) => L.fileSink("a.log", { format: (r) => format({ ...r, time }) })) });
    log.info("now");
    for await (const record of L.parseLog("a.log")) console.log(record.time);`);
  const { out } = project.node([MAIN], { env: { TZ: "America/St_Johns" } });
  expect(lines(out)).toEqual(["05.01.2026 14:52:39.159 -03:30 100%", `${TIME}`, `${TIME}`, "NaN"]);
  expect(project.read("a.log")).toMatch(/^\[2026-01-05 14:52:39.159642\]\[INFO\]\[main.js:7\] now/);
});

test("torn and foreign lines are skipped, and a new run starts on a new line", async () => {
  const [good, json] = [FORMATS.line(SAMPLE[0]), FORMATS.json(SAMPLE[0])];
  const foreign = ["    at main (a.js:1:1)", '{"level":30,"msg":"pino"}', json.slice(0, -5)];
  const project = new Project({ "a.log": [good, ...foreign, `${json}\r`, good].join("\n") });
  const skipped: unknown[] = [];
  const onSkip = (text: string, line: number) => skipped.push([line, text]);
  expect(await recordsIn(project.path("a.log"), { onSkip })).toHaveLength(2);
  expect(skipped).toEqual([...foreign.map((text, i) => [i + 2, text]), [6, good]]);

  setup({ sinks: [L.fileSink(project.path("a.log"))] });
  L.log.info("next run");
  const records = await recordsIn(project.path("a.log"));
  expect(records.map(({ message }) => message)).toEqual(["ready", "ready", "next run"]);
});

test("parseLog reads gzip, also when cut short, and names a file that it cannot read", async () => {
  const sent = numbers(20_000).map((n) => `é${n}`);
  const text = sent.map((message) => `${FORMATS.line({ ...SAMPLE[0], message })}\n`).join("");
  const zipped = zlib.gzipSync(text);
  const project = new Project({ whole: zipped, cut: zipped.subarray(0, 9000), empty: "" });
  expect(await messagesIn(project.path("whole"), project.path("empty"))).toEqual(sent);
  const part = (await recordsIn(project.path("cut"))).map(({ message }) => message);
  expect(part).toEqual(sent.slice(0, Math.max(part.length, 100)));
  await expect(recordsIn(project.path("none"))).rejects.toThrow(/cannot read .*none: ENOENT/);
});

test.each([L.lineFormat, L.jsonFormat])(
  "another process's torn line swallows no record",
  async (format) => {
    const file = new Project().path("a.log");
    setup({ sinks: [L.fileSink(file, { format: format() })] });
    L.log.info("one");
    fs.appendFileSync(file, fs.readFileSync(file, "utf8").slice(0, -2));
    L.log.error("two");
    expect((await recordsIn(file)).map(({ message }) => message)).toEqual(["one", "two"]);
  },
);

test("a line that another process is still writing is not taken for torn", () => {
  const project = new Project({ "a.log": "half" });
  const file = project.path("a.log");
  setup({ sinks: [L.fileSink(file, { format: ({ message }) => message })] });
  // The other process goes on while this one pauses.
  const pause = vi.spyOn(Atomics, "wait").mockImplementationOnce(() => {
    fs.appendFileSync(file, " and half\n");
    return "timed-out";
  });
  onTestFinished(() => pause.mockRestore());
  L.log.info("ours");
  expect(project.read("a.log")).toBe("half and half\nours\n");
});
