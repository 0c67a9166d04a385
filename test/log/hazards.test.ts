import fs from "node:fs";
import { expect, test } from "vitest";
import * as L from "../../src/log/index.ts";
import { lines, Project } from "../support/project.ts";
import { collect, MAIN, messagesIn, numbers, program, recordsIn, setup } from "./support.ts";

const SETUP = `L.setupLog({ sinks: [L.bufferedFileSink("buffer.log"), L.ringFileSink("ring.log")] });`;
const onExit = (code: string) => `process.on("exit", () => { ${code} });`;

test.each([
  ["exits itself", `${onExit("log.info('1'); process.exit(3);")} ${SETUP} log.info("0");`, 3, 0],
  [
    "sets the code",
    `${onExit("log.info('1'); process.exitCode = 3;")} ${SETUP} log.info("0");`,
    3,
    2,
  ],
  ["runs after ours", `${SETUP} ${onExit("log.info('1');")} log.info("0"); process.exit(3);`, 3, 2],
  ["sets the log up", `${onExit(`${SETUP} log.info("0"); log.info("1");`)} process.exit(3);`, 3, 2],
  ["is Node's", `${SETUP} log.info("0"); log.info("1"); await new Promise(() => {});`, 13, 2],
])("no line is lost to an exit handler that %s", async (_, body, code, inRing) => {
  const project = program(body);
  expect(project.node([MAIN]).code).toBe(code);
  expect(await messagesIn(project.path("buffer.log"))).toEqual(numbers(2));
  expect(await messagesIn(project.path("ring.log"))).toEqual(numbers(inRing));
});

test("a line that comes after a LogTape sink was disposed is reported", () => {
  const project = program(`const print = () => (record) => console.log(record.message[0]);
    const disposable = Object.assign(print(), { [Symbol.dispose]() {} });
    L.setupLog({ sinks: [L.logTapeSink(print()), L.logTapeSink(disposable)] });
    ${onExit("log.info('late');")}`);
  const { out, err } = project.node([MAIN]);
  expect([out, lines(err)]).toEqual(["late\n", [expect.stringContaining("already disposed")]]);
});

test.each([
  ["exits", "sinks: [() => process.exit(), FILE]"],
  ["replaces the set-up", "sinks: [() => L.setupLog(), FILE]"],
  [
    "fails, so that onFault replaces the set-up",
    "sinks: [() => x, FILE], onFault: () => L.setupLog()",
  ],
  ["fails, and an async onFault too", "sinks: [() => x, FILE], onFault: async () => x"],
])("later sinks get the line on which one %s", async (_, options) => {
  const project = program(`const FILE = L.bufferedFileSink("a.log");
    L.setupLog({ ${options} }); log.info("last");`);
  expect(project.node([MAIN])).toMatchObject({ code: 0, err: "" });
  expect(await messagesIn(project.path("a.log"))).toEqual(["last"]);
});

test("async sinks that log do not feed themselves or each other", async () => {
  const got: string[] = [];
  const shipper = () => async (record: L.LogRecord) => {
    got.push(record.message);
    await null;
    if (got.length < 100) L.log.info("sent");
  };
  const records = collect({ sinks: [shipper(), L.logTapeSink(shipper() as never)] });
  for (const n of numbers(2)) L.log.info(n);
  await new Promise(setImmediate);
  expect(got.flat()).toEqual(["0", "0", "1", "1"]);
  expect(records).toHaveLength(6);
});

test("work that an async sink started, and that outlives its call, is logged", async () => {
  const got: string[] = [];
  const sink = async ({ message }: L.LogRecord) => {
    if (got.push(message) === 1) setImmediate(() => L.log.info("later"));
  };
  setup({ sinks: [sink] });
  L.log.info("first");
  await new Promise(setImmediate);
  expect(got).toEqual(["first", "later"]);
});

test("a ring ends with its set-up, and a file that is set up again keeps its order", async () => {
  const project = program(`for (const n of "01") { ${SETUP} log.info(n); } process.exit(1);`);
  project.node([MAIN]);
  expect(await messagesIn(project.path("buffer.log"))).toEqual(["0", "1"]);
  expect(await messagesIn(project.path("ring.log"))).toEqual(["1"]);
});

test.each([
  ["consoleSink", () => L.setupLog({ sinks: [L.consoleSink] })],
  ["fileSink", () => L.setupLog({ sinks: [L.fileSink] })],
  ["jsonFormat", () => L.consoleSink({ format: L.jsonFormat })],
  ["lineFormat", () => L.syslogSink({ path: "none", format: L.lineFormat })],
])("%s without its call is an error at set-up", (name, mistake) => {
  expect(mistake).toThrow(`${name} must be called`);
});

test("an error's message cannot choose the place of a crash", async () => {
  const project = program(`L.setupLog(L.fileRecipe("a.log"));
    throw new Error("no\\n    at other.js:9:1");`);
  project.node([MAIN]);
  expect(await recordsIn(project.path("a.log"))).toMatchObject([{ file: "main.js", line: 3 }]);
});

test("one's own format has no Unicode line break", () => {
  const project = new Project();
  setup({ sinks: [L.fileSink(project.path("a.log"), { format: (record) => record.message })] });
  L.log.info("a\u2028b\u2029c");
  expect(project.read("a.log")).toBe("a\\u2028b\\u2029c\n");
});

test("a built-in object in place of the keys is kept as a value", () => {
  const records = collect();
  const values = [new Date(0), new Map([[1, 2]]), new URL("file:///a"), Buffer.from("a")];
  for (const value of values) L.log.info("", value);
  expect(records.map(({ keys }) => keys)).toEqual(values.map((value) => ({ value })));
});

test("objects that all refer to each other do not hold the program up", async () => {
  const project = program(`L.setupLog(L.fileRecipe("a.log"));
    const peers = Array.from({ length: 11 }, () => ({}));
    for (const peer of peers) peer.others = [...peers];
    log.info("mesh", { peers });`);
  expect(project.node(["--max-old-space-size=64", MAIN]).code).toBe(0);
  expect(project.read("a.log")).toContain('"[repeated]"');
});

test("syslog's queue does not hold on to what it cut off", () => {
  const project = program(`L.setupLog({ sinks: [L.syslogSink({ path: "none" })] });
    for (let i = 0; i < 100; i++) log.info("x".repeat(2e6));`);
  expect(project.node(["--max-old-space-size=64", MAIN]).code).toBe(0);
});

test("a huge message with a newline takes memory in proportion", async () => {
  const project =
    program(`L.setupLog({ sinks: [L.fileSink("a.log"), L.fileSink("b.log", { format: (r) => r.message })] });
    log.info("\\n" + "x".repeat(5e6));`);
  expect(project.node(["--max-old-space-size=64", MAIN]).code).toBe(0);
  expect((await messagesIn(project.path("a.log")))[0]).toHaveLength(5e6 + 1);
});

test("a log that is a symbolic link rotates where it leads", async () => {
  const project = new Project({ "disk/.keep": "" });
  fs.symlinkSync("disk/a.log", project.path("a.log"));
  setup({ sinks: [L.fileSink(project.path("a.log"), { rotate: { size: 1 } })] });
  for (const n of numbers(3)) L.log.info(n);
  const files = fs.readdirSync(project.path("disk")).map((name) => project.path(`disk/${name}`));
  expect(await messagesIn(...files.sort())).toEqual(numbers(3));
  expect(await messagesIn(project.path("a.log"))).toEqual(["2"]);
});

test("a clock that was ahead does not make retention remove the newest files", async () => {
  const project = new Project({ "logs/a.21000101T000000.000000Z-1.log": "" });
  setup({ sinks: [L.fileSink(project.path("logs/a.log"), { rotate: { size: 1, keep: 1 } })] });
  for (const n of numbers(2)) L.log.info(n);
  const files = fs.readdirSync(project.path("logs")).map((name) => project.path(`logs/${name}`));
  expect(await messagesIn(...files.sort())).toEqual(numbers(2));
});
