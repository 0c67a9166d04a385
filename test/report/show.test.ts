import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { show } from "../../src/traces/show/show.ts";
import { cli, lines, Project } from "../support/project.ts";
import { enter, exit, record, traced, withTrace } from "./traces.ts";

const event = (fields) => `${JSON.stringify({ v: 1, writer: "7.0.a", time: 0, ...fields })}\n`;
const log = (parent, text, level = "info") =>
  event({ event: "log", parent, name: "logs", level, text });
const verdict = (testId, test, verdict, rest = {}) =>
  event({ event: "test", testId, test, verdict, ...rest });
const call = (id, parent, name, rest = {}, value = "0") =>
  enter(0, id, parent, name, rest) + exit(0, id, { value, writer: "7.0.a", ...rest });
const shown = (project, ...flags) => project.fnwrap("show", "t.jsonl", ...flags).out;
const entered = (out) => out.match(/(?<=Entering )[^(]+/g).join(" ");

test("each request's calls stand together, and a timer's call comes after the exit", () => {
  const project = traced(`async function order(item) {
  setTimeout(mail, 1, item);
  await null;
  return tax(item);
}
function tax(item) { if (item === "soup") throw new Error("no soup"); return 1; }
function mail(item) {}
await Promise.allSettled([order("tea"), order("soup")]);
`);
  record(project);
  expect(shown(project).replace(/ {2}main\.js$/gm, "")).toBe(`[+] Entering order(item = "tea")
 [+] Entering tax(item = "tea")
 [-] Exiting tax = 1
[-] Exiting order = 1
 [+] Entering mail(item = "tea")
 [-] Exiting mail = undefined
[+] Entering order(item = "soup")
 [+] Entering tax(item = "soup")
 [-] Exiting tax threw Error: no soup
[-] Exiting order threw Error: no soup
 [+] Entering mail(item = "soup")
 [-] Exiting mail = undefined
`);
});

test("places, changes, log lines and calls without an exit", () => {
  const project = withTrace(
    log(0, "start"),
    enter(0, 1, 0, "add", { file: "src/a.js", line: 3 }),
    log(1, "one", "warn"),
    enter(0, 2, 1, "App", { kind: "render", file: "src/b.jsx" }),
    enter(0, 3, 1, "ids", { kind: "generator" }),
    log(1, "two"),
    exit(0, 1, { value: "2", changed: "list = [1]" }),
    enter(0, 4, 0, "hang"),
  );
  expect(shown(project)).toBe(`[INFO] start
[+] Entering add()  src/a.js:3
 [WARN] one
 [+] Entering App()  src/b.jsx
 [+] Entering ids()
 [?] ids was not run to its end
 [INFO] two
[-] Exiting add = 2; changed list = [1]
[+] Entering hang()
[?] hang did not finish
`);
});

test("a long run folds, but not over a call that differs inside", () => {
  const results = [0, 0, 0, 0, 0, 1, 0, 0, 0];
  const project = withTrace(
    ...results.flatMap((result, i) => [
      enter(0, 2 * i + 1, 0, "outer"),
      call(2 * i + 2, 2 * i + 1, "inner", {}, String(result)),
      exit(0, 2 * i + 1),
    ]),
  );
  const roots = (...flags) => shown(project, ...flags).match(/^\[\+\].*/gm);
  expect(roots()).toEqual(["[+] Entering outer() ×5", ...Array(4).fill("[+] Entering outer()")]);
  expect(roots("--depth", "1")).toEqual(["[+] Entering outer() ×9"]);
});

const SHOP = [
  enter(0, 1, 0, "main"),
  enter(0, 2, 1, "Cart.add", { args: "tea" }),
  enter(0, 3, 2, "price"),
  call(4, 3, "round"),
  exit(100, 3),
  exit(2000, 2, { changed: "total = 8" }),
  enter(2000, 5, 1, "Cart.pay"),
  exit(2001, 5, { event: "throw", value: "Error: no tea" }),
  enter(2001, 6, 1, "mail"),
  log(6, "bounced", "error"),
  exit(2001, 6),
  exit(2002, 1),
];

test.each([
  ["--fn price", "main Cart.add price round"],
  ["--fn Cart.*,-add", "main Cart.pay"],
  ["--fn pay --fn mail", "main Cart.pay mail"],
  ["--grep tea", "main Cart.add price round Cart.pay"],
  ["--grep total", "main Cart.add price round"],
  ["--grep bounced", "main mail"],
  ["--errors", "main Cart.pay mail"],
  ["--errors --grep tea", "main Cart.pay"],
  ["--slow 2ms --fn Cart.*", "main Cart.add price round"],
  ["--depth 2", "main Cart.add Cart.pay mail"],
  ["--fn add --depth 2", "main Cart.add price"],
])("%s", (flags, names) => {
  expect(entered(shown(withTrace(...SHOP), ...flags.split(" ")))).toBe(names);
});

test("--slow prints the times", () => {
  expect(shown(withTrace(...SHOP), "--slow", "2")).toMatch(/Exiting Cart.add .* in 2.0ms$/m);
});

test.each([
  ["--grep coffee", 1, "No call matches.\n"],
  ["--slow 1s", 1, "No call matches.\n"],
  ["--failed", 1, "The trace names no tests."],
  ["--fn nothing", 1, "No function of that name"],
  ["--slow soon", 2, "Give a duration"],
  ["--depth 0", 2, "Give a whole number"],
  [".", 2, "is a folder, not a trace"],
  ["gone.jsonl", 2, "error: gone.jsonl: "],
])("%s exits with %i", (flags, code, message) => {
  const result = withTrace(...SHOP).try(["show", "t.jsonl", ...flags.split(" ")]);
  expect(result).toMatchObject({ code, out: "", err: expect.stringContaining(message) });
});

test("tests and processes have headings", () => {
  const project = withTrace(
    enter(0, 1, 0, "define", { kind: "entry-only" }),
    call(2, 1, "tea", { test: "prices tea", testId: 1 }),
    call(1, 0, "serve", { writer: "8.0.a" }),
    call(3, 1, "soup", { test: "prices soup", testId: 2 }),
    call(4, 1, "tea", { test: "prices tea", testId: 1 }),
    verdict(1, "prices tea", "passed"),
    verdict(2, "prices soup", "failed", { file: "a.test.js" }),
    verdict(3, "adds", "failed"),
  );
  const outline = (...flags) => lines(shown(project, ...flags).replace(/^\[-\].*/gm, ""));
  const soup = ["## prices soup (failed)  a.test.js", "[+] Entering soup()"];
  const tea = ["## prices tea (passed)", "[+] Entering tea()", "[+] Entering tea()"];
  expect(outline()).toEqual([
    ...["# pid 7", "## Outside any test", "[+] Entering define()", ...tea, ...soup],
    ...["# pid 8", "[+] Entering serve()"],
  ]);
  expect(outline("--test", "tea")).toEqual(tea);
  expect(outline("--failed")).toEqual([
    ...soup,
    "## adds (failed)",
    "It called no traced function.",
  ]);
  expect(outline("--failed", "--fn", "soup")).toEqual(soup);
});

test("the last calls come with their paths", async () => {
  const stream = new PassThrough();
  await show([withTrace(...SHOP).path("t.jsonl")], { last: 2 }, stream);
  expect(entered(await text(stream.end()))).toBe("main Cart.pay mail");
});

test("no text of a trace drives the terminal or starts a line", () => {
  const bad = "\x1b[2J\n\x9b\u202e";
  const project = withTrace(
    enter(0, 1, 0, bad, { args: bad, file: bad, test: bad, testId: 1 }),
    log(1, bad, bad),
    exit(0, 1, { value: bad, changed: bad }),
    verdict(1, bad, "failed", { file: bad }),
  );
  expect(shown(project)).toMatch(/^(?:[ -~]+\n){4}$/);
});

test("colour is for a terminal, and follows stdout", () => {
  const project = withTrace(...SHOP);
  const run = (env, ...first) =>
    project.node([...first, cli, "show", "t.jsonl"], {
      env: { NO_COLOR: "", FORCE_COLOR: "", TERM: "xterm", ...env },
    }).out;
  const terminal = (name) => ["--import", `data:text/javascript,process.${name}.isTTY=true`];
  expect(run({}, ...terminal("stderr"))).not.toContain("\x1b");
  expect(run({}, ...terminal("stdout"))).toContain("\x1b[31m[-] Exiting Cart.pay threw");
});

const deep = () =>
  withTrace(Array.from({ length: 20_000 }, (_, i) => enter(0, i + 1, i, "down")).join(""));

test("a tree may be deeper than the stack", () => {
  const all = lines(shown(deep()));
  expect(all).toHaveLength(40_000);
  expect(all[19_999]).toBe(`${"(depth 19999) ".padStart(200)}[+] Entering down()`);
});

test("a reader that leaves early is no failure", async () => {
  const child = spawn(process.execPath, [cli, "show", deep().path("t.jsonl")]);
  child.stdout.once("data", () => child.stdout.destroy());
  const [err, [code]] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect([code, err]).toEqual([0, ""]);
});

test("texts that went to disk come back whole, and no file stays", () => {
  const values = Array.from({ length: 6000 }, (_, i) => `${i}☕`.repeat(500));
  const input = values.map((args, i) => call(i + 1, 0, "f", { args }, `é${i}`)).join("");
  const project = new Project();
  fs.mkdirSync(project.path("tmp"));
  const { out } = project.try(["show", "-"], { input, env: { TMPDIR: project.path("tmp") } });
  const expected = values.map((args, i) => `[+] Entering f(${args})\n[-] Exiting f = é${i}\n`);
  expect(out === expected.join("")).toBe(true);
  expect(fs.readdirSync(project.path("tmp"))).toEqual([]);
});

test("--failed leaves out an attempt that was retried", () => {
  const verdict = (testId, result, rest = {}) =>
    enter(9, 0, 0, "", { event: "test", test: "flaky", testId, verdict: result, ...rest });
  const project = withTrace(
    enter(1, 1, 0, "first", { test: "flaky", testId: 1 }),
    verdict(1, "failed"),
    enter(2, 2, 0, "second", { test: "flaky", testId: 2 }),
    verdict(2, "failed", { retryOf: 1 }),
    enter(3, 3, 0, "third", { test: "flaky", testId: 3 }),
    verdict(3, "failed", { retryOf: 1 }),
  );
  expect(shown(project, "--failed").match(/(?<=Entering )\w+/g)).toEqual(["third"]);
});
