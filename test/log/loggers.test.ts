import { AssertionError } from "node:assert";
import { tracingChannel } from "node:diagnostics_channel";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import * as L from "../../src/log/index.ts";
import { lines } from "../support/project.ts";
import { collect, MAIN, program, setup } from "./support.ts";

const { log, getLogger } = L;
const messages = (records: L.LogRecord[]) => records.map(({ message }) => message);

test("named loggers inherit a level, which changes at run time", () => {
  const pool = getLogger("db.pool");
  const records = collect({ level: "warn", levels: { http: "off" } });
  pool.info("hidden");
  getLogger("http").error("hidden");
  getLogger("db").setLevel("debug");
  pool.debug("lowered");
  getLogger("dbx").debug("hidden");
  expect([pool.getLevel(), pool.isLevelEnabled("trace")]).toEqual(["debug", false]);
  getLogger("db").setLevel(undefined);
  pool.info("hidden");
  pool.warn("inherited");
  expect(records).toMatchObject([
    { logger: "db.pool", message: "lowered" },
    { logger: "db.pool", message: "inherited" },
  ]);
});

test("a level that no sink wants reads neither the message nor the keys", () => {
  const read: string[] = [];
  const spy = (name: string) => ({
    get [Symbol.toStringTag]() {
      return read.push(name);
    },
  });
  setup({ sinks: [L.customSink(() => {}, { level: "info" })] });
  log.debug(spy("debug"), spy("debug"));
  log.info(spy("info"), spy("info"));
  expect(new Set(read)).toEqual(new Set(["info"]));
  expect(log.isLevelEnabled("debug")).toBe(false);
});

test("keys follow each request across await", async () => {
  const records = collect();
  const handle = (id: number) =>
    L.withKeys({ req_id: id, user: "none" }, async () => {
      await sleep(id);
      L.withKeys({ step: 1 }, () => log.with({ user: id, n: 0 }).info("in", { n: 1 }));
    });
  await Promise.all([handle(9), handle(1)]);
  log.info("out");
  expect(records.map(({ keys }) => keys)).toEqual(
    expect.arrayContaining([
      { req_id: 1, user: 1, step: 1, n: 1 },
      { req_id: 9, user: 9, step: 1, n: 1 },
      {},
    ]),
  );
});

test("any value is a message, and an error is a key", () => {
  const records = collect();
  const error = new RangeError("no");
  log.info({ a: 1n });
  log.error(error);
  log.error("failed", error);
  expect(messages(records)).toEqual(["{ a: 1n }", error.stack, "failed"]);
  expect(records[2].keys).toEqual({ error });
});

test("asserts log and then throw, and the debug ones are off in production", () => {
  const records = collect();
  L.logAssert(log, 1);
  L.logAssertEq(log, { a: [1] }, { a: [1] });
  expect(() => L.logAssert(log, 0, "no stock")).toThrow(AssertionError);
  expect(() => L.logAssertEq(log, [1], [2])).toThrow("expected [ 2 ], got [ 1 ]");
  expect(records).toMatchObject([
    { level: "error", message: "Assertion failed: no stock" },
    { level: "error", message: "Assertion failed: expected [ 2 ], got [ 1 ]" },
  ]);

  const project = program(`for (const check of [L.logDebugAssert, L.logDebugAssertEq]) {
    try { check(log, 0, "1"); } catch (error) { console.log(error.code); }
  }`);
  const run = (NODE_ENV: string) => project.node([MAIN], { env: { NODE_ENV } });
  expect(run("production")).toMatchObject({ code: 0, out: "", err: "" });
  const { out, err } = run("development");
  expect([lines(out), lines(err).length]).toEqual([["ERR_ASSERTION", "ERR_ASSERTION"], 2]);
});

test("asserts give text to console, pino, winston and LogTape", () => {
  const project = program(`import { pino } from "pino";
    import winston from "winston";
    import { configureSync, getLogger } from "@logtape/logtape";
    configureSync({
      sinks: { out: (record) => console.error(record.message.join("")) },
      loggers: [{ category: [], lowestLevel: "error", sinks: ["out"] }],
    });
    for (const logger of [
      console,
      pino({}, { write: (line) => console.error(JSON.parse(line).msg) }),
      getLogger("app"),
      winston.createLogger({
        format: winston.format.printf(({ message }) => message),
        transports: [new winston.transports.Console({ stderrLevels: ["error"] })],
      }),
    ]) {
      try { L.logAssert(logger, false, "{a} %s"); } catch {}
    }`);
  expect(lines(project.node([MAIN]).err)).toEqual(Array(4).fill("Assertion failed: {a} %s"));
});

test("logPrint and logPrintError also print the bare message", () => {
  const project = program(`L.setupLog(L.fileRecipe("a.log"));
    L.logPrint(log, "100%s");
    L.logPrintError(log, "bad");`);
  expect(project.node([MAIN])).toMatchObject({ out: "100%s\n", err: "bad\n" });
  expect(project.read("a.log")).toMatch(/INFO\]\[main.js:3\] 100%s\n.*ERROR\]\[main.js:4\] bad\n$/);
});

test("the bridge logs each operation of a tracing channel once", async () => {
  const records = collect();
  const channel = tracingChannel<unknown, { id: number }>("shop.query");
  const stop = L.bridgeChannel<{ id: number }>("shop.query", { keys: ({ id }) => ({ id }) });
  onTestFinished(stop);
  channel.traceSync(() => log.info("sync"), { id: 1 });
  await channel.tracePromise(() => sleep(1).then(() => log.info("async")), { id: 2 });
  const failing = channel.tracePromise(() => Promise.reject(new RangeError("no")), { id: 3 });
  await expect(failing).rejects.toThrow("no");
  await new Promise((done) => channel.traceCallback(setImmediate, 0, { id: 4 }, null, done));
  stop();
  channel.traceSync(() => {}, { id: 5 });

  const shown = records.map((r) => `${r.level} ${r.keys.id ?? "-"} ${r.message}`);
  expect(shown.map((text) => text.replace(/ in [\d.]+.?s$/, " in T"))).toEqual([
    ...["info 1 shop.query started", "info - sync", "info 1 shop.query ended in T"],
    ...["info 2 shop.query started", "info - async", "info 2 shop.query ended in T"],
    ...["info 3 shop.query started", "error 3 shop.query threw RangeError: no in T"],
    ...["info 4 shop.query started", "info 4 shop.query ended in T"],
  ]);
  expect(new Set(records.map(({ file }) => file))).toEqual(new Set([import.meta.filename]));
});
