import { expect, test } from "vitest";
import { addLogfn } from "../../src/transforms/add-logfn.ts";
import { addTrace } from "../../src/transforms/add-trace.ts";
import { unwrap } from "../../src/transforms/unwrap.ts";

const file = { path: "a.ts" };
const trace = (source) => addTrace.prepare({})(source, file).code;
const untrace = (source) => unwrap.prepare({})(source, file).code;

test("a comment after the wrapper's closing line stays, in line with the body", () => {
  const edited = trace("export function f() {\n  return 1;\n}\n").replace("});", "}); // mine");
  expect(untrace(edited)).toBe("export function f() {\n  return 1;\n  // mine\n}\n");
});

test("an empty line after super() stays above the wrapper", () => {
  const source =
    "export class A extends Array {\n  constructor() {\n    super();\n\n    this.push(1);\n  }\n}\n";
  expect(trace(source)).toContain("super();\n\n    const traceCall");
  expect(untrace(trace(source))).toBe(source);
});

test("an empty line in an empty body stays when the inner of two layers goes first", () => {
  const source = "export function f() { // mine\n\n}\n";
  const both = trace(addLogfn.prepare({ pre: "{fn}" })(source, file).code);
  expect(untrace(unwrap.prepare({ only: ["logfn"] })(both, file).code)).toBe(source);
});
