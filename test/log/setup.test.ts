import fs from "node:fs";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import * as L from "../../src/log/index.ts";
import { lines, Project, repository, tsconfig } from "../support/project.ts";
import { collect, installed, MAIN, messagesIn, program, recordsIn, setup } from "./support.ts";

const EACH_LEVEL = `for (const level of ["trace", "debug", "info", "warn", "error"]) log[level](level);`;
const lastWords = (text: string) => lines(text).map((line) => line.split(" ").at(-1));

test("stacked sinks each have a level and a format", async () => {
  const project = program(`L.setupLog({ sinks: [
    L.consoleSink({ level: "warn" }),
    L.consoleSink({ stream: "stdout", level: "info", format: (r) => "<" + r.message + ">" }),
    L.fileSink("logs/a.log", { level: "debug", format: L.jsonFormat(), mode: 0o600 }),
  ] }); ${EACH_LEVEL}`);
  const { out, err } = project.node([MAIN]);
  expect([lastWords(err), out]).toEqual([["warn", "error"], "<info>\n<warn>\n<error>\n"]);
  expect(await messagesIn(project.path("logs/a.log"))).toEqual(["debug", "info", "warn", "error"]);
  expect(fs.statSync(project.path("logs/a.log")).mode & 0o077).toBe(0);
});

test("without a set-up, info and above go to stderr", () => {
  const { out, err } = program(EACH_LEVEL).node([MAIN]);
  expect([out, lastWords(err)]).toEqual(["", ["info", "warn", "error"]]);
});

test("a set-up replaces the former one, unless it fails", async () => {
  const project = new Project();
  const count = () => ["exit", "uncaughtExceptionMonitor"].map((e) => process.listenerCount(e));
  const before = count();
  setup({ test: false, sinks: [L.bufferedFileSink(project.path("a.log"))], level: "warn" });
  const bad = project.path("package.json/b.log");
  expect(() => L.setupLog({ sinks: [L.fileSink(bad)] })).toThrow(`${bad}: cannot open: E`);
  L.log.warn("first");
  const records = collect();
  L.log.debug("second");
  expect(await messagesIn(project.path("a.log"))).toEqual(["first"]);
  expect(records).toMatchObject([{ message: "second" }]);
  await L.closeLog();
  expect(count()).toEqual(before);
});

test.each([
  [() => L.fileSink("a", { level: "warning" }), /"level" of fileSink must be one of .* 'warning'/],
  [() => L.fileSink("a", { rotation: {} }), /fileSink has no option "rotation"/],
  [() => L.fileSink(undefined), /the path of fileSink must be/],
  [() => L.fileSink("a", { rotate: { size: "10" } }), /"size" of rotate must be/],
  [() => L.fileSink("a", { rotate: { keep: 2 } }), /needs a "size" or an "age"/],
  [() => L.fileSink("a", { reopenOn: "SIGKILL" }), /a signal that can be caught/],
  [() => L.ringFileSink("a", { lines: 0 }), /"lines" of ringFileSink/],
  [() => L.syslogSink({ port: 70000 }), /"port" of syslogSink/],
  [() => L.syslogSink({ path: "s", port: 1 }), /not both/],
  [() => L.lineFormat({ time: "%Q" }), /has %Q/],
  [() => L.setupLog({ sinks: ["a.log"] }), /each of "sinks" must be/],
  [() => L.setupLog({ levels: { db: "loud" } }), /the level of "db"/],
  [() => L.log.setLevel("loud"), /a level must be/],
])("a bad setting is a clear error: %s", (mistake, message) => {
  expect(mistake).toThrow(message);
});

test("test mode installs no signal handler, and buffers nothing", async () => {
  const file = new Project().path("a.log");
  const count = () => ["SIGHUP", "SIGUSR2", "SIGTERM"].map((name) => process.listenerCount(name));
  const before = count();
  const options = {
    flushOn: ["SIGTERM"],
    sinks: [
      L.bufferedFileSink(file, { reopenOn: "SIGHUP" }),
      L.ringFileSink(`${file}.ring`, { dumpOn: "SIGUSR2" }),
    ],
  };
  setup({ ...options, test: false });
  expect(count()).toEqual(before.map((n) => n + 1));
  setup(options);
  expect(count()).toEqual(before);
  L.log.info("at once");
  expect(fs.readFileSync(file, "utf8")).toContain("at once");
});

test.each([
  ["vitest", ["node_modules/vitest/vitest.mjs", "run", "src/sum.test.js"]],
  ["node:test", ["--test", "src/sum.test.js"]],
])("add-logfn --tests logs each test under %s", async (runner, command) => {
  const project = installed({
    "tsconfig.json": null,
    "src/sum.test.js": `import { test } from "${runner}";
import { bufferedFileSink, setupLog } from "fnwrap/log";
setupLog({ test: true, sinks: [bufferedFileSink("tests.log")] });
test("adds", () => {});
test("waits", async () => {});\n`,
  });
  const flags = ["--tests", "--post", "ran {fn}", "--logger", "fnwrap/log#log", "--keep-lines"];
  project.fnwrap("add-logfn", "src/sum.test.js", ...flags);
  const { code, out, err } = project.node(command);
  expect(code, out + err).toBe(0);
  expect(await recordsIn(project.path("tests.log"))).toMatchObject([
    { message: "ran adds", file: "sum.test.js", line: 4 },
    { message: "ran waits", file: "sum.test.js", line: 5 },
  ]);
});

test("recipes: console, one file, an errors-only file, rotated", async () => {
  const project = program(`for (const recipe of [
    L.consoleRecipe({ level: "warn" }),
    L.fileRecipe("one.log"),
    L.splitRecipe("all.log", "errors.log", { level: "debug" }),
    L.rotatedRecipe("old/r.log", { level: "trace", rotate: { size: 1, keep: 2 } }),
  ]) { L.setupLog(recipe); ${EACH_LEVEL} }`);
  expect(lastWords(project.node([MAIN]).err)).toEqual(["warn", "error"]);
  expect(lastWords(project.read("one.log"))).toEqual(["info", "warn", "error"]);
  expect(lastWords(project.read("all.log"))).toEqual(["debug", "info", "warn", "error"]);
  expect(lastWords(project.read("errors.log"))).toEqual(["error"]);
  const files = fs.readdirSync(project.path("old")).sort();
  expect(files.map((file) => file.endsWith(".gz"))).toEqual([true, false, false]);
});

test("the environment recipe reads the variables that the caller names", () => {
  const project = program(`L.setupLog(L.envRecipe(
      { level: "SHOP_LEVEL", file: "SHOP_FILE", format: "SHOP_FORMAT" },
      { level: "warn", file: "default.log" },
    )); ${EACH_LEVEL} L.getLogger("db").debug("query");`);
  project.node([MAIN]);
  expect(lastWords(project.read("default.log"))).toEqual(["warn", "error"]);
  const env = { SHOP_LEVEL: "db=DEBUG", SHOP_FILE: "stdout", SHOP_FORMAT: "json" };
  const printed = lines(project.node([MAIN], { env }).out).map((line) => JSON.parse(line).message);
  expect(printed).toEqual(["warn", "error", "query"]);
  const { err } = project.node([MAIN], { env: { SHOP_LEVEL: "loud" } });
  expect(err).toMatch(/a level in SHOP_LEVEL must be .* not 'loud'/);
});

test("import and require share one set-up, and a bundle of either kind works", () => {
  const project = program(`import other from "./other.cjs";
    L.setupLog({ sinks: [(record) => console.log(record.message, record.keys.id)] });
    L.withKeys({ id: 7 }, other);`);
  project.write("src/other.cjs", `module.exports = () => require("fnwrap/log").log.debug("cjs");`);
  expect(project.node([MAIN]).out).toBe("cjs 7\n");
  for (const [format, name] of Object.entries({ esm: "out.mjs", cjs: "out.cjs" })) {
    const files = { entryPoints: [project.path(MAIN)], outfile: project.path(name) };
    buildSync({ ...files, bundle: true, platform: "node", format });
    expect(project.node([name]).out).toBe("cjs 7\n");
  }
});

test("LogTape's sinks and formatters work and type-check, and its configuration is left alone", () => {
  const project = installed({
    "tsconfig.json": tsconfig({ types: ["node"] }),
    "src/main.ts": `import * as T from "@logtape/logtape";
    import * as L from "fnwrap/log";
    T.configureSync({
      sinks: { own: (record) => console.log("app:", record.message[0]) },
      loggers: [{ category: [], lowestLevel: "warning", sinks: ["own"] }],
    });
    const formatter = T.getTextFormatter({ timestamp: "none" });
    const sink: T.Sink = T.getStreamSink(
      new WritableStream({
        write: (bytes) => void process.stdout.write(bytes),
        close: () => console.log("closed"),
      }),
      { formatter },
    );
    // @ts-expect-error: its record is of another shape
    const bare: L.LogOptions = { sinks: [sink] };
    const sinks = [L.logTapeSink(sink, { level: "warn" })];
    L.setupLog({ sinks });
    L.setupLog({ sinks: [...sinks, L.consoleSink({ format: L.logTapeFormat(formatter) })] });
    T.getLogger("app").warn("mine");
    L.getLogger("db.pool").warn("{x} full");
    L.log.info("low");
    await L.closeLog();`,
  });
  project.tsc();
  const { out, err } = project.run();
  expect(lines(out), err).toEqual(["app: mine", "[WRN] db·pool: {x} full", "closed"]);
  expect(lines(err)).toEqual(["[WRN] db·pool: {x} full", "[INF] : low"]);
});

test("no other part of the package holds the log", () => {
  const dist = `${repository}/dist`;
  const scripts = fs.readdirSync(dist, { recursive: true, encoding: "utf8" });
  const holders = scripts
    .filter((file) => /\.c?js$/.test(file))
    .filter((file) => /setupLog|log\/index/.test(fs.readFileSync(`${dist}/${file}`, "utf8")));
  expect(holders.sort()).toEqual(["log/index.cjs", "log/index.js"]);
});
