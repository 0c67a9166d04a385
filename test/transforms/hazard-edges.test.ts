import { expect, test } from "vitest";
import { HAZARDS } from "../../src/engine/decide/hazards.ts";
import { rewrite } from "../support/rewrite.ts";

const CONTEXT = ["add-context", {}] as const;
const POST = ["wrap-with", { post: "void 0" }] as const;
const PRE = ["wrap-with", { pre: "const mark = 1, other = 2" }] as const;
const PRE_AND_POST = ["wrap-with", { ...PRE[1], post: "void 0" }] as const;
const PROLOGUE = ["wrap-with", { prologue: "const mark = 1" }] as const;
const BIND = ["wrap-with", { wrapper: "timer", bind: "mark" }] as const;
const DECORATOR = ["wrap-with", { decorator: "timed", pre: "void 0" }] as const;

/** The code that the first function named `f`, or constructor, is skipped with, or `wrapped`. */
function verdict([name, options]: readonly [string, object], source: string, path = "input.ts") {
  const { functions, skipped } = rewrite(name, source, options, { path });
  const isIt = (name: string) => /\b(f|constructor)$/.test(name);
  return functions.some(isIt) ? "wrapped" : skipped.find(({ name }) => isIt(name))?.code;
}

test("each rule has a reason of its own", () => {
  const reasons = HAZARDS.map(({ reason }) => reason).filter(Boolean);
  expect(new Set(reasons).size).toBe(HAZARDS.length);
});

test.each([
  ["declaration-clash", "function* f() { function a() {} function a() {} }"],
  ["declaration-clash", "function* f() { var a; function a() {} function b() {} }"],
  ["declaration-clash", "class A extends B { constructor() { g(); super(() => a); let a, b; } }"],
  ["wrapped", "function* f() { function a() {} function b() {} a(); }"],
  ["wrapped", "function* f() { var a; var a; }"],
  ["wrapped", "function f() { var a; function a() {} }"],
  ["wrapped", "class A extends B { constructor() { const a = 1; super(a); let b; } }"],
  ["redeclared-parameter", "async function f(a, b = () => a) { var a; }"],
  ["redeclared-parameter", "async function f() { var arguments; }"],
  ["declaration-clash", "function f(a) { let a; }"],
  ["declaration-clash", "function* f() { function a() {} { function a() {} } }"],
  ["declaration-clash", "function* f() { function a() {} eval('var a'); }"],
  ["wrapped", "async function f(a) { var a; }"],
  ["wrapped", "async function f(a) { return arguments; }"],
])("%s: %s", (expected, source) => {
  expect(verdict(POST, source, "input.cjs")).toBe(expected);
});

const around = (code: string) => `export function g(a, b) { a ??= 1; b ??= 1; ${code} }`;
const CIRCLE = "export function f() { return class { static again() { return f(); } }; }";
const OVERLOADED = "export const f: { <T>(n: 1): T; <T>(n: 2): T } = () => (a) => a;";

test.each([
  ["narrowing", "input.ts", POST, around("(async function f() { a; })();")],
  ["wrapped", "input.js", POST, around("(async function f() { a; })();")],
  ["wrapped", "input.ts", PRE, around("(async function f() { a; })();")],
  ["wrapped", "input.ts", POST, around("(async function f() { c; })();")],
  ["wrapped", "input.ts", POST, around("(function f() { a; })();")],
  ["wrapped", "input.ts", POST, around("async function f() { a; }")],
  ["circular-type", "input.ts", POST, CIRCLE],
  ["wrapped", "input.js", POST, CIRCLE],
  ["wrapped", "input.ts", PRE, CIRCLE],
  ["overloaded-type", "input.ts", POST, OVERLOADED],
  ["wrapped", "input.ts", PRE, OVERLOADED],
  ["wrapped", "input.ts", CONTEXT, CIRCLE],
  ["wrapped", "input.ts", CONTEXT, OVERLOADED],
  ["contextual-type", "input.ts", POST, "g({ f: () => (a) => a });"],
  ["wrapped", "input.ts", POST, "g({ f: () => (a: number) => a });"],
  ["wrapped", "input.ts", POST, "g({ f: (): F => (a) => a });"],
  ["wrapped", "input.ts", CONTEXT, "g({ f: () => (a) => a });"],
  ["wrapped", "input.js", POST, "g({ f: () => (a) => a });"],
  ["expected-error", "input.ts", PRE, "g({ f: () => ({\n// @ts-ignore\na: 1 }) });"],
  ["wrapped", "input.ts", PRE, "g({ f: () => h({\n// @ts-ignore\na: 1 }) });"],
  ["wrapped", "input.ts", PRE, "const f = () => ({\n// @ts-ignore\na: b });"],
])("%s in %s with %j: %s", (expected, path, transform, source) => {
  expect(verdict(transform, source, path)).toBe(expected);
});

test.each([
  ["needs-closure", DECORATOR, "function* f() {}"],
  ["name-clash", PRE, "function f() { let mark; }"],
  ["name-clash", PRE, "function f() { var mark; }"],
  ["name-clash", PRE_AND_POST, "function f(mark) {}"],
  ["name-clash", PRE_AND_POST, "function f() { return mark; }"],
  ["name-clash", PRE_AND_POST, "function* f() { var mark; }"],
  ["wrapped", PRE_AND_POST, "function* f() { let mark; }"],
  ["wrapped", PRE_AND_POST, "function f() { var mark; }"],
  ["name-clash", PROLOGUE, "function f() { let mark; }"],
  ["wrapped", PROLOGUE, "function f() { return mark; }"],
  ["name-clash", BIND, "function f(mark) {}"],
  ["name-clash", BIND, "function f() { let mark; }"],
  ["name-clash", BIND, "function f() { if (a) { var mark; } }"],
  ["wrapped", BIND, "const f = () => mark;"],
])("%s with %j: %s", (expected, transform, source) => {
  expect(verdict(transform, `export ${source}`)).toBe(expected);
});

test("a name clashes from inside an earlier wrapper", () => {
  const traced = (source: string) => rewrite("add-trace", source).code;
  expect(verdict(PRE, traced("export function f() { let mark; }"))).toBe("name-clash");
  expect(verdict(PRE, traced("export const f = () => 1;"))).toBe("wrapped");
});

test("a wrapper further out does not keep inserted names apart from the body's", () => {
  const transform = ["wrap-with", { ...PRE[1], onExit: "done" }] as const;
  expect(verdict(transform, "export function f() { let mark; }")).toBe("name-clash");
});

test("earlier inserted statements clash with no other name", () => {
  const { code } = rewrite("wrap-with", "export function f() {}", { pre: "const first = 1" });
  expect(verdict(PRE, code)).toBe("wrapped");
});

test("a React component takes statements before its body, but no wrapper", () => {
  const source = "export function Page() { const [a] = useState(0); return <p>{a}</p>; }";
  const attempt = ([name, options]: readonly [string, object]) =>
    rewrite(name, source, options, { path: "input.tsx" });
  expect(attempt(PRE).functions).toEqual(["Page"]);
  expect(attempt(CONTEXT).skipped).toMatchObject([{ name: "Page", code: "react" }]);
});

test("an expression that is wrapped in place has no declarations to clash", () => {
  const guard = 'export const f = (a: string | number) => typeof a === "string";';
  expect(verdict(CONTEXT, guard)).toBe("wrapped");
});
