import { expect, test } from "vitest";
import { lines, usePrograms } from "./programs.ts";

const { run, save, exec, read, write } = usePrograms();
const NESTED = `fnwrap.trace("a", {}, () => fnwrap.trace("B.b", {}, () => fnwrap.trace("c", {}, () => 1)));`;
const ID = `const id = (n) => fnwrap.trace("id", { n }, () => n);\n`;
const entered = (all) =>
  all.flatMap((line) => /^( *)\[\+] Entering (.*)\(/.exec(line)?.slice(1).join("") ?? []);

test.each([
  [{ FNWRAP: "off" }, []],
  [{ FNWRAP_DEPTH: "2" }, ["a", " B.b"]],
  [{ FNWRAP_FILTER: "-b" }, ["a", " c"]],
  [{ FNWRAP_FILTER: "B.*,c", FNWRAP_DEPTH: "1" }, ["B.b"]],
])("%j", (env, expected) => {
  const { err } = run(NESTED, { env });
  expect([entered(err), err.length]).toEqual([expected, expected.length * 2]);
});

test("bad settings are named, and the program goes on", () => {
  const { status, err } = run(NESTED, { env: { FNWRAP_DEPTH: "deep", FNWRAP_OUT: "runtime" } });
  expect([status, entered(err).length]).toEqual([0, 3]);
  expect(err.slice(0, 2)).toEqual([
    "fnwrap: FNWRAP_DEPTH=deep is ignored: it must be a whole number, 0 or more",
    "fnwrap: cannot write to runtime (EISDIR), so lines go to stderr",
  ]);
});

test("copies share depth and settings, and undefined goes back to the environment", () => {
  const source = `import other from "./runtime/index.cjs";
    const both = () => fnwrap.trace("a", {}, () => other.trace("b", {}, () => {}));
    both();
    other.configure({ mode: "on", out: "stdout" });
    both();
    try { fnwrap.configure({ depth: -1 }); } catch (error) { console.error(error.message); }
    fnwrap.configure({ mode: undefined });
    both();`;
  const { out, err } = run(source, { env: { FNWRAP: "off" } });
  expect(entered(out)).toEqual(["a", " b"]);
  expect(err).toEqual(['fnwrap: the setting "depth" must be a whole number, 0 or more']);
});

test.each([
  ["exit", `process.on("exit", () => { id(2); process.exit(); }); id(1); process.exit();`],
  ["crash", `id(1); id(2); throw new Error("down");`],
  ["late", `process.on("exit", () => { id(1); id(2); }); process.exit();`],
  ["killed", `id(1); id(2); setImmediate(() => process.kill(process.pid, "SIGKILL"));`],
  [
    "faked",
    `process.nextTick = globalThis.queueMicrotask = () => {};
    id(1); id(2); setImmediate(() => process.kill(process.pid, "SIGKILL"));`,
  ],
])("a file loses nothing: %s", (name, source) => {
  run(ID + source, { env: { FNWRAP_OUT: `logs/${name}.log` } });
  expect(lines(read(`logs/${name}.log`))).toEqual(
    [1, 2].flatMap((n) => [`[+] Entering id(n = ${n})`, `[-] Exiting id = ${n}`]),
  );
});

test("a file is appended to, by workers as well", () => {
  write("shared.log", "before\n");
  const source = `import { Worker, isMainThread } from "node:worker_threads";
    ${ID} if (isMainThread) new Worker(new URL(import.meta.url));
    for (let i = 0; i < 3000; i++) id("é");`;
  run(source, { env: { FNWRAP_OUT: "shared.log" } });
  const all = lines(read("shared.log"));
  expect([all[0], all.length, new Set(all).size]).toEqual(["before", 12001, 3]);
});

test.skipIf(process.platform === "win32")("slow and closed pipes", () => {
  save(`${ID} console.error("up"); for (let i = 0; i < 5000; i++) id(i); process.exit(7);`);
  const shell = (script) => exec("sh", ["-c", script, process.execPath]);
  expect(Number(shell(`"$0" main.js 2>&1 | (sleep 0.3; wc -l)`).out[0])).toBe(10001);
  expect(shell(`("$0" main.js 2>&1; echo $? >&2) | head -1`).err).toEqual(["7"]);
});

const MESSAGE = '[+] Entering f(a = "%s %% {b}", c = { d: 1 })';
const logTo = (setUp) =>
  run(`${setUp}
    fnwrap.traceEntry({ name: "f", logger }, { a: "%s %% {b}", c: { d: 1 } });`).out;

test.each([
  ["console", "const logger = console;"],
  [
    "pino",
    `import pino from "pino";
    const logger = pino({}, { write: (line) => console.log(JSON.parse(line).msg) });`,
  ],
  [
    "winston",
    `import winston, { format } from "winston";
    const logger = winston.createLogger({
      format: format.combine(format.splat(), format.printf((info) => info.message)),
      transports: [new winston.transports.Console()],
    });`,
  ],
  [
    "LogTape",
    `import { configure, getLogger } from "@logtape/logtape";
    await configure({
      sinks: { out: (record) => console.log(record.message.join("")) },
      loggers: [{ category: "app", sinks: ["out"] }, { category: ["logtape", "meta"], sinks: [] }],
    });
    const logger = getLogger("app").with({ b: "replaced" });`,
  ],
])("%s gets the line as text", (_, setUp) => {
  expect(logTo(setUp)).toEqual([MESSAGE]);
});

test("a logger whose level is off is not called", () => {
  expect(logTo("const logger = { isLevelEnabled: () => false, info: console.log };")).toEqual([]);
});

test("a logger that runs wrapped code, at once or later, does not recurse", () => {
  const setUp = `let left = 5;
    const send = (line) => fnwrap.trace({ name: "send", logger }, {}, () => console.log(line));
    const logger = { info(line) { if (left--) { send(line); setImmediate(send, "later"); } } };`;
  expect(logTo(setUp)).toEqual([MESSAGE, "later"]);
});

test("a broken logger does not break the call", () => {
  const { out, err } = run(`for (const logger of [{ info() { throw 1; } }, {}])
    console.log(fnwrap.trace({ name: "f", logger }, {}, () => 5));`);
  expect(out).toEqual(["5", "5"]);
  expect(err).toEqual([
    'fnwrap: the logger has no "info" method, so it is not used',
    "[+] Entering f()",
    "[-] Exiting f = 5",
  ]);
});
