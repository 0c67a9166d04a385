import { expect, test } from "vitest";
import { addContext, addTrace, unwrap, wrapWith } from "../../src/library/index.ts";

const LONG = "someProperty".repeat(6);

test.each([
  [
    "tabs, then spaces",
    `export const a = {\n\t  b: (c) => c.${LONG},\n\t  d: (e) =>\n\t    e,\n};\n`,
  ],
  [
    "a part in tabs",
    `function a() {\n  a;\n  a;\n  a;\n}\nfunction b() {\n\tconst c = (d) =>\n\t\td;\n}\n`,
  ],
  ["a template", "function a() {\n  return css`\n    top: ${(b) =>\n      b.top};\n  `;\n}\n"],
  ["two arrows on a line", `list.map((a) => a.${LONG}).filter((b) =>\n  b);\n`],
])("arrows among %s go in and come out", (_, body) => {
  const source = `${body}export {};\n`;
  const { code, skipped } = addContext(source, { path: "a.ts", anonymous: true });
  expect(skipped).toEqual([]);
  expect(code).toContain("fnwrap.context");
  expect(unwrap(code, { path: "a.ts" }).code).toBe(source);
});

test("a body whose last line steps back keeps it when the inner layer goes first", () => {
  const source = "export const a = (b) =>\n    b.map((c) => {\n    return c;\n  });\n";
  const options = { path: "a.ts", keepLines: true };
  const both = wrapWith(addTrace(source, options).code, { ...options, post: "void $ret" }).code;
  const outer = unwrap(both, { path: "a.ts", only: "trace" }).code;
  expect(unwrap(outer, { path: "a.ts" }).code).toBe(source);
});

test("a file is indented as most of its lines are", () => {
  const source = "function a() {\n  a;\n}\nexport function b() {\n\tb;\n\tb;\n}\n";
  expect(addTrace(source, { path: "a.ts", enable: "b" }).code).toContain(
    "{\n\t\tb;\n\t\tb;\n\t});",
  );
});
