import vm from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { rewrite } from "../support/rewrite.ts";

// In each program `square` is sent away as text, and `kept` is not.
const PRELUDE = `export function square(n) { return n * n; }
export function kept(n) { return n; }
`;
const many = (call: string): string => `${call}; `.repeat(6);

const PROGRAMS: Record<string, string> = {
  alias: "const a = square; let b; b = a; send(`${b}`);",
  "declared below its use": "function go() { send(String(a)); } var a = square; go();",
  conditional: "send(String(Date.now() ? square : null));",
  fallback: "let a; a ??= undefined || square; send(a.toString());",
  "+ with a variable": 'const open = " "; send(open + square);',
  "+=": 'let text = ""; text += square; send(text);',
  concat: 'send("".concat("").concat(square));',
  "String.raw": "send(String.raw`${square}`);",
  "new Function":
    'send(String(new Function("n", square)).split("{\\n").slice(1).join("{\\n").slice(0, -1));',
  "toString.call": "const a = square; send(Function.prototype.toString.call(a));",
  "page.evaluate": "const a = [square]; page.evaluate(a[0]);",
  executeScript: "const options = { func: square }; page.executeScript(options);",
  join: 'const list = [square]; send(list.join("\\n"));',
  "nested and spread lists": "const list = [[square]]; send(`${[...list]}`);",
  push: "const list = []; list.push(square); send(list.filter(Boolean).join());",
  "a list that is only pushed to": "const list = []; list.push(square); send(String(list));",
  "an index": "const list = [kept, square]; send(`${list[1]}`);",
  "an index of what was pushed": "const list = []; list.push(square); send(`${list[0]}`);",
  "map(String)": "send([square].map(String)[0]);",
  map: "[square].map((f) => ({ f })).forEach(({ f }) => send(`${f}`));",
  reduce: 'send([square].reduce((text, f) => `${text}${f}`, ""));',
  "for…of": "for (const f of new Set([square])) send(`${f}`);",
  "Object.entries": "for (const [name, f] of Object.entries({ square })) send(`${f}`);",
  "only the keys": "for (const [name] of Object.entries({ kept })) `${name}`; send(`${square}`);",
  "for…in": "const all = { square }; for (const name in all) send(`${all[name]}`);",
  Map: 'const all = new Map([["a", square]]); send(`${all.get("a")}`);',
  "Map.set": 'const all = new Map(); all.set("a", square); for (const [, f] of all) send(`${f}`);',
  property: "const job = { inner: { run: square, other: kept } }; send(`${job.inner.run}`);",
  "spread object": "const { run, other } = { ...{ run: square, other: kept } }; send(`${run}`);",
  "assigned property": "const job = {}, same = job; job.run = square; send(`${same.run}`);",
  "another file's object": "page.run = square; page.other = kept; send(`${page.run}`);",
  getter: "const job = { get run() { return square; } }; send(`${job.run}`);",
  parameter: "function go(other, f) { send(`${f}`); } const run = go; run(kept, square);",
  "two helpers":
    "const inner = ({ f }) => send(`${f}`), outer = (f) => inner({ f }); outer(square);",
  "default value": "function go(f = square) { send(`${f}`); } go();",
  "rest parameter": "function go(other, ...rest) { send(rest.join()); } go(kept, square);",
  arguments: "function go() { send(`${arguments[0]}`); } go(square);",
  "call and apply":
    "function a(f) { b.apply(null, [f]); } function b(f) { send(`${f}`); } a.call(kept, square);",
  result: "const pick = () => square; send(`${pick()}`);",
  awaited: "async function pick() { return square; } send(`${await pick()}`);",
  then: "await Promise.resolve(square).then((f) => send(`${f}`));",
  "a much used helper's parameter": `const go = (f) => f && send(\`\${f}\`); ${many("go(undefined)")} go(square);`,
  "a much used helper's result": `const first = (list) => list[0]; ${many("first([kept])")} send(String(first([square])));`,
  "a much used helper's closure": `const later = (f) => () => f; ${many("later(kept)")} const get = later(square); send(String(get()));`,
  field:
    "class A { #f; constructor(f) { this.#f = f; } go() { send(`${this.#f}`); } } new A(square).go();",
  "parameter property":
    "class A { constructor(public f) {} } class B extends A {} send(`${new B(square).f}`);",
  "a prototype's method": "function A() {} A.prototype.f = square; send(`${new A().f}`);",
  "a method's parameter": "class A { go(f) { send(`${f}`); } } new A().go(square);",
  shadowed: "{ const kept = square; send(`${kept}`); }",
  "a class with its own text":
    'class A { static toString() { return "A"; } } class B extends A { kept() {} } `${B}`; send(`${square}`);',
};

test.each(Object.entries(PROGRAMS))("%s", (_, program) => {
  const first = rewrite("add-trace", PRELUDE + program);
  expect(first.skipped).toMatchObject([{ name: "square", code: "as-text" }]);
  // What is wrapped now must not hide the way from a later command.
  expect(rewrite("add-context", first.code).skipped).toMatchObject([{ name: "square" }]);
});

test("the wrapped programs send text that runs elsewhere", () => {
  const files = Object.values(PROGRAMS).map((program, index) => [
    `src/p${index}.ts`,
    PRELUDE + program,
  ]);
  const main = `globalThis.send = (text) => console.log(JSON.stringify(text));
globalThis.page = { evaluate: (f) => send(\`\${f}\`), executeScript: (it) => send(\`\${it.func}\`) };
for (let index = 0; index < ${files.length}; index++) await import(\`./dist/p\${index}.js\`);`;
  const project = new Project({ ...Object.fromEntries(files), "main.js": main });
  project.fnwrap("add-trace", "src", "--anonymous");
  for (const file of [...files.map(([file]) => file), "src/fnwrap.runtime.ts"]) {
    const { code } = transformSync(project.read(file), { loader: "ts" });
    project.write(file.replace("src", "dist").replace(/ts$/, "js"), code);
  }
  const { out, err } = project.node(["main.js"], { env: { FNWRAP: "off" } });
  const results = out.match(/.+/g)?.map((line) => vm.runInNewContext(`(${JSON.parse(line)})(4)`));
  expect(results, err).toEqual(files.map(() => 16));
});

test.each([
  "const list = [kept]; list.length + 1; `${list.length} ${kept.name} ${kept(1)}`;",
  "html`${kept}`; Object.prototype.toString.call(kept); `${kept.bind(null)}`;",
  "const job = { kept }; `${job}`; job.toString();",
  "const path = Object.assign(kept, {}); path.join(a, b); path.toString(16);",
  "function show(name: string) { return `${name}`; } show(kept as any);",
  "class A { constructor() { this.f = kept; } } const a = new A(); `${a[key]}`;",
  "function A() {} A.prototype.f = kept; A.prototype.g = function () { return `${this[key]}`; };",
  "const api = { kept, get: (id) => id }; `${api.get(1)}`;",
])("is not turned into text: %s", (program) => {
  expect(rewrite("add-trace", PRELUDE + program).skipped).toEqual([]);
});

test("a short way is found among thousands of functions that go through thousands of aliases", () => {
  const each = (line: (n: number) => string): string =>
    Array.from({ length: 8000 }, (_, n) => line(n)).join("\n");
  const source = `${PRELUDE}let a0;
${each((n) => `a0 = () => ${n};`)}
${each((n) => `const a${n + 1} = a${n}; String(a${n + 1});`)}
String(square);`;
  const { skipped } = rewrite("add-trace", source, { enable: ["square"] });
  expect(skipped).toHaveLength(1);
});
