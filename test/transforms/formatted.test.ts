import { describe, expect, test } from "vitest";
import { rewrite } from "../support/rewrite.ts";

const file = { path: "input.tsx", prettier: {} };
const apply = (name: string, code: string, options = {}) => rewrite(name, code, options, file).code;

describe("a function that gives nothing", () => {
  test.each([
    ["function f() { g(); }", false],
    ["async function f(): Promise<void> { await g(); }", false],
    ["const f = () => { list.push(1); };", false],
    ["const f = () => { if (a) throw b; };", false],
    ["const f = () => { if (a) return; throw b; };", false],
    ["const f = () => { throw b; };", true],
    ["const f = () => { if (a) throw b; else process.exit(1); };", true],
    ["const f = () => { for (;;) g(); };", true],
    ["declare function stop(): never; const f = () => { stop(); };", true],
    ["const x = job.catch(() => { handle(); });", true],
    ["function f(): never { throw b; }", true],
    ["function f(): unknown { g(); }", true],
  ])("%s has a return: %s", (code, returns) => {
    const wrapped = apply("add-trace", code, { anonymous: true });
    expect(/return (await )?fnwrap/.test(wrapped)).toBe(returns);
  });

  test.each(["return 1;", "throw b;"])("gets a return once its body has `%s`", (statement) => {
    const edited = apply("add-trace", "const f = () => { g(); };").replace("g();", statement);
    expect(apply("add-trace", edited)).toContain("return fnwrap.trace(");
  });
});

describe("an arrow that Prettier lays out anew", () => {
  const samples = {
    "moves down": "const get = (customer) => loadEverything(customer, options, moreOptions);\n",
    "moves up": "const get = (first, second) =>\n  first && second;\n",
    "has a bracket after it":
      "const a = (\n  <b\n    onClick={() => saveEverything(customer, options)}\n  />\n);\n",
    "has a bracket on the next line":
      "const a = debounce((customer) => saveEverything(customer, options)\n);\n",
  };
  const seconds = [
    ["add-logfn", {}],
    ["add-logfn", { keepLines: true }],
    ["add-context", {}],
    ["add-context", { keepLines: true }],
  ] as const;

  describe.each(Object.entries(samples))("%s", (_, code) => {
    test.each(seconds)("comes off from under %s %j", (second, options) => {
      const both = apply(second, apply("add-trace", code), { ...options, reach: "all" });
      const rest = apply("unwrap", both, { only: ["trace"] });
      expect(rest).toMatch(/fnwrap\.(logfn|context)/);
      expect(apply("unwrap", rest)).toBe(code);
      expect(apply("unwrap", both)).toBe(code);
    });
  });

  test("the bracket gets a line", () => {
    expect(apply("add-trace", samples["has a bracket after it"])).toMatch(/\)\n {4}\}\n/);
  });
});
