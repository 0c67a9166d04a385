import { expect, test } from "vitest";
import { usePrograms } from "./programs.ts";

const { run } = usePrograms();
const untimed = (lines) => lines.map((line) => line.replace(/ in [\d.]+(ns|µs|ms|s) /, " in T "));

test("with no message, both ends and throws are logged in every form", () => {
  const { err } = run(`
    fnwrap.logfn("add", { a: 1, b: "x" }, () => "1x");
    await fnwrap.logfnAsync("load", {}, async () => { throw new Error("no"); }).catch(() => {});
    const call = fnwrap.logfnGenerator({ name: "walk", level: "debug" }, {});
    call.returns(3);
    call.end();
    fnwrap.logfnEntry({ name: "View", post: "unused" }, { id: 2 });`);
  expect(untimed(err)).toEqual([
    '[INFO] <<< add (a = 1, b = "x") enter <<<',
    '[INFO] >>> add return "1x" in T >>>',
    "[INFO] <<< load () enter <<<",
    "[INFO] >>> load threw Error: no in T >>>",
    "[DEBUG] <<< walk () enter <<<",
    "[DEBUG] >>> walk return 3 in T >>>",
    "[INFO] <<< View (id = 2) enter <<<",
  ]);
});

test("the level and condition go to onError only when it is alone", () => {
  const { err } = run(`
    const fail = (site, code) => {
      try { fnwrap.logfn({ name: "f", ...site }, {}, () => { throw code; }); } catch {}
    };
    const when = (code) => code === 2;
    fail({ onError: "plain {err}" }, 1);
    for (const code of [1, 2]) fail({ onError: "alone {err}", level: "warn", when }, code);
    fail({ onError: "beside {err}", post: "unused", level: "warn", when }, 1);
    fail({ post: "unused" }, 1);`);
  expect(err).toEqual(["[ERROR] plain 1", "[WARN] alone 2", "[ERROR] beside 1"]);
});

test("a condition that throws or rejects counts as false and changes nothing", () => {
  const { out, err, status } = run(`
    const log = (when) => fnwrap.logfn({ name: "f", post: "{ret}", when }, {}, () => 1);
    console.log(log(() => { throw new Error("bad"); }), log(async () => { throw 0; }));
    console.log(log(async () => false), log(async () => true));`);
  expect([status, out]).toEqual([0, ["1 1", "1 1"]]);
  expect(err).toEqual([
    "fnwrap: the --if of f threw Error: bad, which counts as false",
    "[INFO] 1",
  ]);
});

test.each([
  [{}, ["asked"], ["[INFO] low", "[WARN] high"]],
  [{ FNWRAP_LEVEL: "warn" }, [], ["[WARN] high"]],
  [{ FNWRAP_FILTER: "-high" }, ["asked"], ["[INFO] low"]],
  [{ FNWRAP: "off" }, [], []],
])("%o decides what is logged and asked", (env, out, err) => {
  const source = `
    fnwrap.logfn({ name: "low", post: "{fn}", when: () => !console.log("asked") }, {}, () => {});
    fnwrap.logfnEntry({ name: "high", pre: "{fn}", level: "warn" }, {});`;
  expect(run(source, { env })).toMatchObject({ out, err });
});

test("stacked layers agree on the count", () => {
  const { err } = run(`
    const site = { name: "f", file: "a.js" };
    const f = () => fnwrap.logfn({ ...site, post: "out {count}" }, {}, () =>
      fnwrap.logfnEntry({ ...site, pre: "in {count}" }, {}));
    f(); f();`);
  expect(err).toEqual(["[INFO] in 1", "[INFO] out 1", "[INFO] in 2", "[INFO] out 2"]);
});

test("a logger that calls logged code, at once or later, does not recurse", () => {
  const { out } = run(`
    const logger = { info(text) { console.log(text); f(); setTimeout(f); } };
    const f = () => fnwrap.logfnEntry({ name: "f", pre: "once", logger }, {});
    f();`);
  expect(out).toEqual(["once"]);
});
