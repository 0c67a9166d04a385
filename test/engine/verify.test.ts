import { describe, expect, test } from "vitest";
import { addLayers, FileError, surveyOf } from "../../src/engine/index.ts";
import { findLayers } from "../../src/engine/survey/survey.ts";
import { verify } from "../../src/engine/splice/verify.ts";
import { parseResult } from "../../src/engine/syntax/parse.ts";
import { rewrite } from "../support/rewrite.ts";

const FILE = { path: "input.ts", packageType: "module" } as const;
const INEXACT = "left as it is: the wrapper would not come off again exactly. Please report this";
const SOURCE = `export const limit = 10;
export function add(a: number) {
  return a + 1; // one more
}
`;

const traced = (source: string) => rewrite("add-trace", source).code;

/** Verifies `code` as the result of giving one layer to the first function of `source`. */
function check(source: string, code: string, isNewImport = true) {
  const old = surveyOf(source, FILE);
  return verify(
    old.source,
    { text: code, copied: [] },
    findLayers,
    [{ fn: old.functions[0], layers: [{}] }],
    () => isNewImport,
  );
}

describe("the round trip", () => {
  test("passes a faithful result", () => {
    expect(check(SOURCE, traced(SOURCE)).source.text).toBe(traced(SOURCE));
  });

  test("passes a layer on top of an earlier one", () => {
    const code = rewrite("add-context", traced(SOURCE)).code;
    expect(check(traced(SOURCE), code, false).source.text).toBe(code);
  });

  test.each([
    ["code outside the function", "limit = 10", "limit = 11", "1:23"],
    ["code inside the wrapper", "a + 1", "a - 1", "3:12"],
    ["a comment", " // one more", "", "3:16"],
    ["one space", "const limit", "const  limit", "1:14"],
    ["the last newline", /\n$/, "", "4:2"],
    ["what follows the end", /$/, "\n", "5:1"],
  ])("refuses a change to %s, and says where", (_, from, to, where) => {
    const code = traced(SOURCE).replace(from, to);
    expect(() => check(SOURCE, code)).toThrow(FileError);
    expect(() => check(SOURCE, code)).toThrow(`input.ts:${where}: ${INEXACT}`);
  });

  test("refuses an import that would stay behind", () => {
    expect(() => check(SOURCE, traced(SOURCE), false)).toThrow(`input.ts:1:1: ${INEXACT}`);
  });

  test.each([
    ["is gone", () => "export const limit = 10;\n"],
    ["has no layer", () => SOURCE],
    ["has a layer too many", () => rewrite("add-context", traced(SOURCE)).code],
    ["has a layer that unwrap would leave", () => traced(SOURCE).replace("{ a }", "{ a: f() }")],
  ])("refuses a function that %s", (_, code) => {
    expect(() => check(SOURCE, code())).toThrow(`input.ts:2:8: ${INEXACT}`);
  });
});

describe("the syntax check", () => {
  const reparse = (old: string, text: string) => parseResult(text, surveyOf(old, FILE).source).text;

  test.each([
    ["broken syntax", "let a = (;", /Unexpected token/],
    ["a name declared twice", "let a; let a;", /`a` has already been declared/],
    ["a break with no loop", "function f() { break; }", /break/],
  ])("refuses %s", (_, text, cause) => {
    const attempt = () => reparse("let a;", text);
    expect(attempt).toThrow(FileError);
    expect(attempt).toThrow("input.ts: left as it is: the result would not parse (");
    expect(attempt).toThrow(cause);
  });

  test("forgives a fault that the file had, but no other", () => {
    const old = "let a; let a;";
    expect(reparse(old, `${old} let b;`)).toBe(`${old} let b;`);
    expect(() => reparse(old, `${old} let b; let b;`)).toThrow(/would not parse .*`b`/);
  });
});

describe("a transform with a fault", () => {
  const insert = (code: string) =>
    addLayers(SOURCE, FILE, { layersFor: () => [{ role: "pre", code, declares: [] }] }).code;

  test("cannot give code that does not parse", () => {
    expect(insert("void 0;")).toContain("void 0;");
    expect(() => insert("void (;")).toThrow("the result would not parse");
    expect(() => insert("let b; let b;")).toThrow("the result would not parse");
  });

  test("cannot give code that unwrap would not take out", () => {
    expect(() => insert("}\nfunction other() {")).toThrow(INEXACT);
  });
});
