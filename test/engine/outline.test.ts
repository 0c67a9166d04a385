import { expect, test } from "vitest";
import { applyFollowing, type Edit, enclose, replace } from "../../src/engine/splice/edits.ts";
import { longTypes, outlineOf } from "../../src/engine/splice/outline.ts";
import { surveyOf } from "../../src/engine/survey/survey.ts";
import { parseResult } from "../../src/engine/syntax/parse.ts";

const TYPE = "Map<string, number[]>";
const BLANK = `{${" ".repeat(TYPE.length - 2)}}`;

function edit(text: string, ...edits: Edit[]) {
  const found = surveyOf(text, { path: "a.ts" });
  const edited = applyFollowing(text, edits, found.source.indentation, longTypes(found));
  const outline = outlineOf(edited);
  return { outline, parse: () => parseResult(edited.text, found.source, outline) };
}

test("long types are blank at their new places, and inserted ones are not", () => {
  const text = `type A = ${TYPE};\nconst f = (a: ${TYPE}, b: A): ${TYPE} => g<${TYPE}>(a);\n`;
  const { outline } = edit(text, replace(0, 0, `let z: ${TYPE};`));
  expect(outline).toBe(`let z: ${TYPE};${text.replaceAll(TYPE, BLANK)}`);
});

test("a type that an edit touches is parsed as it is", () => {
  const text = `let a: ${TYPE};`;
  const at = text.indexOf(",");
  expect(edit(text, replace(at, at, ")")).parse).toThrow("would not parse");
});

test("a type whose lines move in is not blank", () => {
  const text = "let a: {\n  first: string;\n};";
  const { outline } = edit(text, enclose({ start: 0, end: text.length }, "", "", 2));
  expect(outline).toBe("let a: {\n    first: string;\n  };");
});

test("a template in a function's types stays, since its lines must not move", () => {
  const text = "function f() { return (): `first line\nsecond line` => g(); }";
  expect(edit(text).outline).toBe(text);
});
