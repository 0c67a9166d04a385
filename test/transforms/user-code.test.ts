import { expect, test } from "vitest";
import { addLogfn } from "../../src/transforms/add-logfn.ts";
import { unwrap } from "../../src/transforms/unwrap.ts";
import { wrapWith } from "../../src/transforms/wrap-with.ts";

const file = { path: "a.ts" };
const PLAIN = "export async function f(a: number) {\n  return a;\n}\n";
const wrap = (options, source = PLAIN, path = "a.ts") =>
  wrapWith.prepare(options)(source, { path });
const takeOff = (source, options = {}) => unwrap.prepare(options)(source, file);
const codes = ({ skipped }) => skipped.map(({ code }) => code);

function inserted(pre, source = PLAIN) {
  const { code } = wrap({ pre }, source);
  expect(takeOff(code).code).toBe(source);
  return /fnwrap:pre \w+\n([^]*)\n\s*\/\/ fnwrap:end/.exec(code)[1];
}

test.each([
  [
    "const t=Date.now();if(t){log('a',{$fn,x:$args})}",
    'const t = Date.now();\nif (t) {\n  log("a", { $fn: "f", x: { a } });\n}',
  ],
  ["$args.a; (() => $args)()", "({ a }).a;\n(() => ({ a }))();"],
  ["log(o.$fn, {$fn: 1}, '$fn', ($fn) => $fn)", 'log(o.$fn, { $fn: 1 }, "$fn", ($fn) => $fn);'],
  ["log(`a\nb ${$fn}`) // why", 'log(`a\\nb ${"f"}`); // why'],
  [
    "const {x=1,...y} = a?.b ?? (await c), z = /'/g",
    "const { x = 1, ...y } = a?.b ?? (await c), z = /'/g;",
  ],
  ["const n: Array<T> = a as never; n!.at(0x10)", "const n: Array<T> = a as never;\nn!.at(0x10);"],
  ["try { x() } catch { return }", "try {\n  x();\n} catch {\n  return;\n}"],
  [
    "for (let i=0;i<2;i++) { x(async () => { await y\nz }) }",
    "for (let i = 0; i < 2; i++) {\n  x(async () => {\n    await y;\n    z;\n  });\n}",
  ],
])("--pre %j is laid out and filled in", (pre, expected) => {
  expect(inserted(pre)).toBe(expected.replace(/^/gm, "  "));
});

test("code takes the file's quotes, tabs and lack of semicolons", () => {
  const source = "export function f() {\n\treturn 'a'\n}\n";
  expect(inserted('if (x) { log("b"); [x].map(y); }', source)).toBe(
    "\tif (x) {\n\t\tlog('b');\n\t\t[x].map(y)\n\t}",
  );
});

test.each([
  [{ pre: "if (" }, "--pre:1:5: the code is not finished\n  if (\n      ^"],
  [{ pre: "a }; function g() {" }, "--pre:1:3: this brace closes nothing"],
  [{ pre: "// nothing" }, "there is no code"],
  [{ pre: "log($ret)" }, "$ret has a value only in --post"],
  [{ post: "return 1" }, "--post cannot return"],
  [{ decorator: "./h.ts#retry(3,,)" }, "./h.ts#retry(3,,)\n                 ^"],
  [{ decorator: "a b" }, "is not a reference"],
  [{ decorator: "d", bind: "x" }, "--bind needs --wrapper"],
  [{ wrapper: "w", bind: "this" }, "not a variable name"],
  [{ pre: "x", import: ["console"] }, "--import: write"],
  [{}, "say what to wrap with"],
])("%j is a usage error", (options, message) => {
  expect(() => wrapWith.prepare(options)).toThrow(message);
});

test("code is not put where it cannot stand", () => {
  const sync = "export function f(a) {\n  const t = 1;\n  return t + outer;\n}\n";
  expect(codes(wrap({ pre: "await x" }, sync))).toEqual(["not-async"]);
  expect(codes(wrap({ pre: "x as T" }, sync, "a.js"))).toEqual(["typed-code"]);
  for (const name of ["a", "t", "outer"]) {
    expect(codes(wrap({ pre: `const ${name} = 0` }, sync))).toEqual(["name-clash"]);
  }
  expect(codes(wrap({ pre: "const t = 0", post: "log(t)" }, sync))).toEqual([]);
});

test("a prologue may give the body a name that it used before", () => {
  const source = "export function f() {\n  log(1);\n}\n";
  const { code } = wrap({ prologue: "const log = make()" }, source);
  expect(takeOff(code).code).toBe(source);
});

test.each([
  [{ pre: "log(1)" }, "log(1)", "log(2)", "the inserted code was changed"],
  [{ post: "log(1)" }, "log(1)", "log(1); save()", "the inserted code was changed"],
  [{ decorator: "retry(3)" }, "retry(3)", "retry(5)", "the inserted code was changed"],
  [
    { pre: "const t = 1" },
    "return a;",
    "return a + t;",
    'the body uses "t", which the wrapper declares',
  ],
  [
    { wrapper: "w", bind: "s" },
    "return a;",
    "return s;",
    'the body uses "s", which the wrapper declares',
  ],
])("%j stays once %s became %s", (options, from, to, reason) => {
  const edited = wrap(options).code.replace(from, to);
  expect(takeOff(edited)).toMatchObject({ code: edited, skipped: [{ code: "edited", reason }] });
});

test("an import takes another name where the file has its own, and goes with its last user", () => {
  const source = `const say = 1;\n${PLAIN}`;
  const first = wrap({ pre: "say(tell)", import: ["pkg#say", "pkg#tell"] }, source).code;
  expect(first).toContain('import { say as say2, tell } from "pkg"; // fnwrap\n');
  expect(first).toContain("say2(tell);");
  const both = addLogfn.prepare({ logger: "pkg#tell" })(first, file).code;
  const rest = takeOff(both, { only: ["wrap"] }).code;
  expect(rest).toContain('import { tell } from "pkg"; // fnwrap\n');
  expect(takeOff(rest).code).toBe(source);
});

test("the user's own import is used and kept, even if nothing else uses it", () => {
  const source = `import { say } from "pkg";\n${PLAIN}`;
  const { code } = wrap({ onEnter: "pkg#say" }, source);
  expect(code.match(/^import/gm)).toHaveLength(1);
  expect(takeOff(code).code).toBe(source);
});

test("--if sees parameters and module variables, and skips a function that lacks one", () => {
  const source = "const limit = 1;\nexport const f = (n) => n;\nexport const g = () => 1;\n";
  const result = addLogfn.prepare({ post: "x", if: "n > limit && Number.isNaN(ret)" })(
    source,
    file,
  );
  expect([result.functions, codes(result)]).toEqual([["f"], ["missing-parameter"]]);
  const predicate = addLogfn.prepare({ post: "x", if: "Number.isNaN" })(source, file);
  expect(predicate.code).toContain("when: Number.isNaN");
});
