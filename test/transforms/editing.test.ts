import { describe, expect, test } from "vitest";
import { rewrite } from "../support/rewrite.ts";

const price = `export function price(net: number) {
  const tax = net / 5;
  return net + tax;
}
`;
const steps = `export function* steps(last: number) {
  yield 1;
  return last;
}
`;
const source = `${price}\n${steps}`;

const trace = (text: string, options = {}) => rewrite("add-trace", text, options).code;
const unwrap = (text: string, options = {}) => rewrite("unwrap", text, options);

describe("add-trace on traced code", () => {
  test.each([
    [{}, { time: true }],
    [{ logger: "./log.ts#logger" }, {}],
    [{ disableArgs: ["net"] }, { prefixEnter: ">" }],
  ])("replaces %j by %j", (first, second) => {
    expect(trace(trace(source, first), second)).toBe(trace(source, second));
  });

  test("adds to the functions that are traced already", () => {
    expect(trace(trace(source, { enable: ["price"] }), { enable: ["steps"] })).toBe(trace(source));
  });
});

describe.each([{ keepLines: false }, { keepLines: true }])("unwrap after %j", (layout) => {
  const traced = trace(source, layout);

  test.each([
    ["a changed statement", (text: string) => text.replace("net / 5", "net / 4 /* new rate */")],
    ["a new return", (text: string) => text.replace(/( +)const tax/, "$1if (!net) return 0;\n$&")],
    [
      "a new return in place",
      (text: string) => text.replace(/( +)yield/, "$1if (!last) return 0;\n$&"),
    ],
    ["a renamed function", (text: string) => text.replace("function price", "function gross")],
    ["a renamed parameter", (text: string) => text.replace(/\bnet\b/g, "amount")],
    ["a new parameter", (text: string) => text.replace("net: number", "net: number, rate = 5")],
  ])("keeps %s", (_, edit) => {
    expect(edit(source)).not.toBe(source);
    expect(unwrap(edit(traced))).toMatchObject({ code: edit(source), skipped: [] });
  });

  test("keeps a function where it was moved", () => {
    const swap = (text: string) =>
      text.replace(/(export function price.*\n)\n(export function\* steps.*)/s, "$2\n$1");
    expect(unwrap(swap(traced)).code).toBe(`${steps}\n${price}`);
  });

  test.each([
    ["changed", "traceCall.end();", "traceCall.end(); console.log(last);"],
    ["whose name the body now uses", "yield 1;", "yield traceCall;"],
  ])("leaves and names a wrapper %s", (_, before, after) => {
    const { code, functions, skipped } = unwrap(traced.replace(before, after));
    expect(functions).toEqual(["price"]);
    expect(skipped).toMatchObject([{ name: "steps", code: "edited" }]);
    expect(code).toContain(after);
    expect(code).toContain('import * as fnwrap from "fnwrap/runtime";');
  });
});

test("unwrap leaves a look-alike", () => {
  const alike = trace(source).replace("fnwrap/runtime", "./my-tracer.js");
  expect(unwrap(alike)).toMatchObject({ code: alike, functions: [], skipped: [] });
});

test("unwrap --only leaves the other kinds", () => {
  expect(unwrap(trace(source), { only: ["logfn"] }).code).toBe(trace(source));
  expect(unwrap(trace(source), { only: ["trace"] }).code).toBe(source);
});
