import fs from "node:fs";
import { expect, test } from "vitest";
import * as L from "../../src/log/index.ts";
import { lines, Project } from "../support/project.ts";
import { collect, eventually, MAIN, messagesIn, numbers, program } from "./support.ts";
import { recordsIn, setup, start } from "./support.ts";

const SINKS = `sinks: [
  L.fileSink("file.log"),
  L.bufferedFileSink("buffer.log", { flushInterval: 1e9 }),
  L.ringFileSink("ring.log", { lines: 3, dumpOn: "SIGUSR2" }),
]`.replaceAll("\n", "");
const FIVE = `for (let i = 0; i < 5; i++) log.info(String(i));`;

test.each([
  ["throw new RangeError('boom');", /^Uncaught RangeError: boom\n {4}at /, 3],
  ["Promise.reject(new Error('boom'));", /^Uncaught Error: boom/, 3],
  ["setTimeout(() => L.logAssert({ error() {} }, 0));", /^Uncaught AssertionError/, 3],
  ["setTimeout(() => { throw null; });", /^Uncaught null$/, undefined],
])("%s is logged and flushed, and the process dies as it would", async (crash, message, line) => {
  const project = program(`if (process.argv[2]) { L.setupLog({ ${SINKS} }); ${FIVE} }\n${crash}`);
  const plain = project.node([MAIN]);
  expect(project.node([MAIN, "log"])).toEqual({ ...plain, code: 1 });
  const last = expect.stringMatching(message);
  for (const file of ["file.log", "buffer.log"]) {
    expect(await messagesIn(project.path(file))).toEqual([...numbers(5), last]);
  }
  const ring = await recordsIn(project.path("ring.log"));
  expect(ring).toMatchObject([{ message: "3" }, { message: "4" }, { level: "error", line }]);
});

test.each([
  ["", 0, []],
  ["process.exit();", 0, []],
  ["process.exit(3);", 3, ["2", "3", "4", "5"]],
  ["throw 1;", 1, ["2", "3", "4", "5"]],
])("at the end of `%s` every line is in the file", async (end, code, ring) => {
  const project = program(`L.setupLog({ ${SINKS}, crashes: false }); ${FIVE}
    process.on("exit", () => log.info("5")); ${end}`);
  expect(project.node([MAIN]).code).toBe(code);
  expect(await messagesIn(project.path("buffer.log"))).toEqual(numbers(6));
  expect(await messagesIn(project.path("ring.log"))).toEqual(ring);
});

test.each([
  ["setTimeout(() => {})", 0],
  ["throw error", 7],
])("a program's own crash handler decides: %s", async (handling, code) => {
  const project = program(`L.setupLog({ ${SINKS} });
    process.on("uncaughtException", (error) => { log.info("handled"); ${handling}; });
    setTimeout(() => { throw "boom"; });`);
  expect(project.node([MAIN]).code).toBe(code);
  expect(await messagesIn(project.path("buffer.log"))).toEqual(["Uncaught boom", "handled"]);
});

test("by default a signal still kills a busy program", async () => {
  const project = program(`L.setupLog({ ${SINKS} }); console.log(); for (;;);`);
  const { child, ready, ended } = start(project);
  await ready;
  child.kill("SIGTERM");
  expect(await ended).toBe("SIGTERM");
});

test.each([
  ["no listener", "", "SIGTERM"],
  ["one that exits", `process.once("SIGTERM", () => setTimeout(process.exit, 20, 5));`, 5],
  [
    "one that kills only when alone",
    `process.on("SIGTERM", function last() {
      if (process.listenerCount("SIGTERM") > 1) return;
      process.off("SIGTERM", last);
      process.kill(process.pid);
    });`,
    "SIGTERM",
  ],
])("flushOn writes, and the signal does what it would with %s", async (_, listener, end) => {
  const project = program(`${listener} L.setupLog({ ${SINKS}, flushOn: ["SIGTERM"] }); ${FIVE}
    process.stdin.resume(); console.log();`);
  const { child, ready, ended } = start(project);
  await ready;
  expect(project.read("buffer.log")).toBe("");
  child.kill("SIGTERM");
  expect(await ended).toBe(end);
  expect(await messagesIn(project.path("buffer.log"))).toEqual(numbers(5));
  expect(await messagesIn(project.path("ring.log"))).toEqual(["2", "3", "4"]);
});

test("a ring is written on its signal, once, and the program goes on", async () => {
  const project = program(`L.setupLog({ ${SINKS} }); ${FIVE} console.log();
    process.stdin.resume().on("end", () => { log.info("5"); L.flushLog({ rings: true }); });`);
  const { child, ready, ended } = start(project);
  await ready;
  expect(project.read("ring.log")).toBe("");
  child.kill("SIGUSR2");
  await eventually(() => project.read("ring.log")).not.toBe("");
  child.stdin.end();
  expect(await ended).toBe(0);
  expect(await messagesIn(project.path("ring.log"))).toEqual(["2", "3", "4", "5"]);
});

test("a buffer is written when it is full, and on a timer", async () => {
  const project = new Project();
  const full = L.bufferedFileSink(project.path("full"), { bufferSize: 150, flushInterval: 1e9 });
  setup({ test: false, sinks: [full, L.bufferedFileSink(project.path("timed"))] });
  for (const n of numbers(3)) L.log.info(n);
  await eventually(() => messagesIn(project.path("timed"))).toEqual(numbers(3));
  expect(await messagesIn(project.path("full"))).toEqual(numbers(2));
});

test.each(["fileSink", "bufferedFileSink"])("processes share a %s in whole lines", async (sink) => {
  const project = program(`L.setupLog({ sinks: [L.${sink}("a.log")] });
    for (let i = 0; i < 1000; i++) log.info(process.argv[2].repeat(5000));`);
  await Promise.all([..."abc"].map((letter) => start(project, letter).ended));
  const messages = await messagesIn(project.path("a.log"));
  expect(messages.filter((text) => /^(.)\1{4999}$/.test(text))).toHaveLength(3000);
});

const isLinux = fs.existsSync("/dev/full");

test.skipIf(!isLinux).each(["fileSink", "bufferedFileSink"])("%s on a full disk", async (sink) => {
  const project = program(`L.setupLog({ sinks: [L.${sink}("/dev/full"), L.fileSink("a.log")] });
    for (let i = 0; i < 5000; i++) log.info(String(i));`);
  const { code, err } = project.node([MAIN]);
  expect([code, lines(err)]).toEqual([0, [expect.stringMatching(/full: cannot write: ENOSPC/)]]);
  expect(await messagesIn(project.path("a.log"))).toEqual(numbers(5000));
});

test("a closed pipe is reported once, and does not end the program", async () => {
  const project = program(`L.setupLog({ sinks: [L.consoleSink({ stream: "stdout" })] });
    process.stdin.resume().on("end", () => { ${FIVE} });`);
  const { child, ended, output } = start(project);
  child.stdout.destroy().on("close", () => child.stdin.end());
  expect([await ended, lines(output.err)]).toEqual([0, [expect.stringContaining("EPIPE")]]);
});

test("a sink that throws, rejects or logs disturbs neither the program nor other sinks", async () => {
  const faults: string[] = [];
  const sinks = [
    function throws() {
      throw new Error("one");
    },
    async function rejects() {
      throw new Error("two");
    },
    () => L.log.info("echo"),
  ];
  const records = collect({ sinks, onFault: ({ message }) => faults.push(message) });
  for (const n of numbers(2)) L.log.info(n);
  await new Promise(setImmediate);
  expect(records.map(({ message }) => message)).toEqual(["0", "echo", "1", "echo"]);
  expect(faults).toEqual([
    "fnwrap/log: sink throws: cannot write: one",
    "fnwrap/log: sink rejects: cannot write: two",
  ]);
});
