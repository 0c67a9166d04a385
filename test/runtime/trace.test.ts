import { expect, test } from "vitest";
import { usePrograms } from "./programs.ts";

const { run } = usePrograms();
const LEAF = `function leaf(n) { return fnwrap.trace("leaf", { n }, () => n); }\n`;
const leaf = (indent, n) => [
  `${indent}[+] Entering leaf(n = ${n})`,
  `${indent}[-] Exiting leaf = ${n}`,
];

test("a throw goes on unchanged, and the depth comes back", () => {
  const { out, err } = run(`${LEAF}
    const error = new RangeError("too big");
    try { fnwrap.trace("check", { n: 9 }, ({ n }) => { leaf(n); throw error; }); }
    catch (caught) { console.log(caught === error, leaf(1)); }`);
  expect(out).toEqual(["true 1"]);
  expect(err).toEqual([
    "[+] Entering check(n = 9)",
    ...leaf(" ", 9),
    "[-] Exiting check threw RangeError: too big",
    ...leaf("", 1),
  ]);
});

test("concurrent calls keep their own depth, and two microtasks are added", () => {
  const { out, err } = run(`${LEAF}
    async function job(n, gate) {
      return await fnwrap.traceAsync("job", { n }, async () => { await gate; return leaf(n); });
    }
    await Promise.all([job(1, new Promise(setImmediate)), job(2)]);
    let ticks = 0;
    Promise.resolve().then(() => ticks++).then(() => ticks++).then(() => ticks++).then(() => ticks++);
    await (async () => await fnwrap.traceAsync("quick", {}, async () => {}))();
    console.log(ticks);`);
  expect(err.slice(0, 8)).toEqual([
    "[+] Entering job(n = 1)",
    "[+] Entering job(n = 2)",
    ...leaf(" ", 2),
    "[-] Exiting job = 2",
    ...leaf(" ", 1),
    "[-] Exiting job = 1",
  ]);
  expect(out).toEqual(["3"]);
});

test("a returned promise is left alone, or followed when it is plain", () => {
  const { out, err } = run(`
    let unhandled = 0, thens = 0;
    process.on("unhandledRejection", () => unhandled++);
    class Lazy extends Promise { then() { thens++; } }
    const site = { name: "f", followPromises: true };
    const kept = [{ then: () => thens++ }, new Lazy(() => {}), Object.assign(Promise.resolve(), { abort() {} })];
    const plain = Promise.resolve(1);
    console.log(kept.every((value) => fnwrap.trace(site, {}, () => value) === value));
    console.log(fnwrap.trace("f", {}, () => plain) === plain, await fnwrap.trace(site, {}, () => plain));
    const call = fnwrap.traceStart(site, {});
    call.returns(Promise.reject(new Error("disk")));
    call.end();
    (async () => await fnwrap.traceAsync("g", {}, async () => { throw "net"; }))();
    setImmediate(() => console.log(unhandled, thens));`);
  expect(out).toEqual(["true", "true 1", "2 0"]);
  expect(err.filter((line) => line.startsWith("[-]")).slice(3)).toEqual([
    "[-] Exiting f = Promise { ... }",
    "[-] Exiting f = 1",
    "[-] Exiting f threw Error: disk",
    '[-] Exiting g threw "net"',
  ]);
});

test("in place, callbacks are deeper and the last outcome counts", () => {
  const { err } = run(`${LEAF}
    function make(n) {
      const call = fnwrap.traceStart("make", { n });
      try {
        setImmediate(leaf, call.args.n);
        try { return call.returns(1); } finally { if (n) throw new Error("late"); }
      } catch (error) { throw call.threw(error); } finally { call.end(); }
    }
    make(0);
    try { make(1); } catch { leaf(2); }`);
  expect(err).toEqual([
    "[+] Entering make(n = 0)",
    "[-] Exiting make = 1",
    "[+] Entering make(n = 1)",
    "[-] Exiting make threw Error: late",
    ...leaf("", 2),
    ...leaf(" ", 0),
    ...leaf(" ", 1),
  ]);
});

test("generators and components add no depth", () => {
  const { err } = run(`${LEAF}
    function* walk() {
      const call = fnwrap.traceGenerator("walk", {});
      try { yield leaf(1); yield leaf(2); return (call.result = 3); } finally { call.end(); }
    }
    const steps = walk();
    fnwrap.traceEntry("View", { id: 1 });
    steps.next();
    fnwrap.trace("resume", {}, () => void steps.next());
    steps.next();`);
  expect(err).toEqual([
    "[+] Entering View(id = 1)",
    "[+] Entering walk()",
    ...leaf("", 1),
    "[+] Entering resume()",
    ...leaf(" ", 2),
    "[-] Exiting resume = undefined",
    "[-] Exiting walk = 3",
  ]);
});

test("placeholders", () => {
  const { err } = run(`
    const formatEnter = "{fn} {file} #{count} {{{user.name}}} {user.name:?} {user.token} {user.age} {user.no.such} {args.file.length} | {args}";
    const site = { name: "f", file: "a.ts", hide: ["user"], prefixEnter: ">", prefixExit: "", formatEnter, formatExit: "<{ret.size}>" };
    const user = { name: "k\\nim", token: "t", get age() { throw 1; } };
    for (const nth of [0, 0, 1]) fnwrap.trace({ ...site, nth }, { user, file: "abc" }, () => new Set([1]));`);
  expect(err).toEqual(
    [1, 2, 1].flatMap((count) => [
      `> Entering f(f a.ts #${count} {k\\nim} "k\\nim" [redacted] [Getter] undefined 3 | file = "abc")`,
      "Exiting f = <1>",
    ]),
  );
});

test("pretty values keep the call's indent, and time comes last", () => {
  const { err } = run(`fnwrap.trace("outer", {}, () =>
    fnwrap.trace({ name: "f", pretty: true, time: true }, { a: { b: [1] } }, () => 2));`);
  expect(err.slice(1, 6)).toEqual([" [+] Entering f(a = {", "   b: [", "     1", "   ]", " })"]);
  expect(err[6]).toMatch(/^ \[-] Exiting f = 2 in [\d.]+(ns|µs|ms|s)$/);
});

test("pause takes one line of input for each line, and goes on at its end", () => {
  const source = `import fs from "node:fs";
    fnwrap.trace({ name: "f", pause: true }, {}, () => {});
    console.log(fs.readFileSync(0, "utf8"));`;
  expect(run(source, { input: "\nx\nrest" }).out).toEqual(["rest"]);
  expect(run(source).err).toHaveLength(2);
});

test("a stack overflow leaves the depth and the output sound", () => {
  const { out } = run(`${LEAF}
    const seen = [];
    fnwrap.configure({ out: (line) => seen.push(line) });
    const down = () => fnwrap.trace("down", {}, () => fnwrap.recur(down)());
    try { down(); } catch (error) { console.log(error.name); }
    leaf(1);
    console.log(seen.slice(-2).join("\\n"));`);
  expect(out).toEqual(["RangeError", ...leaf("", 1)]);
});

test("built-ins that the program replaced with wrapped code do not recurse", () => {
  const { err } = run(`
    const { keys } = Object;
    Object.keys = (value) => fnwrap.trace("keys", { value }, () => keys(value));
    Object.keys({ a: 1 });
    Object.keys = keys;`);
  expect(err).toEqual(["[+] Entering keys(value = { a: 1 })", '[-] Exiting keys = ["a"]']);
});

test("an accessor on an index of Array.prototype is never run", () => {
  const { out, err } = run(`let touched = 0;
    const down = (list, n) => fnwrap.trace("down", { list }, () => n && down(list, n - 1));
    const list = [[1, 2], { a: 1, b: 2 }];
    down(list, 0);
    Object.defineProperty(Array.prototype, 1, { get: () => touched++, set: () => touched++, configurable: true });
    down(list, 2);
    delete Array.prototype[1];
    console.log(touched);`);
  expect(out).toEqual(["0"]);
  expect(err[3]).toBe(" [+] Entering down(list = [[1, 2], { a: 1, b: 2 }])");
});
