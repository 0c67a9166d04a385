import fs from "node:fs";
import { format } from "prettier";
import { expect, test } from "vitest";
import { rewrite } from "../support/rewrite.ts";

const frozen = (name: string) =>
  fs.readFileSync(new URL(`../frozen/records/${name}.ts`, import.meta.url), "utf8");
const ALL_FAIL = { typeErrors: [...Array(20).keys()], recordsTypeErrors: true };
const ODD =
  "export const f = a=>a;\r\nexport function g() // why\r\n{\r\n  return 1;\r\n}\r\nexport function h()/* c */{ return 1 }\r\n";
const POST = { post: "$ret.toFixed();" };

function expectAllSkipped(text: string, command = "add-trace", options = {}) {
  const { code, skipped, matched } = rewrite(command, text, options);
  expect(code).toBe(text);
  expect(skipped.map((skip) => skip.code)).toEqual(Array(matched).fill("type-error"));
}

test.for([frozen("original"), ODD])("records move no line, and come off exactly (%#)", (text) => {
  const { code } = rewrite("add-trace", text, {}, ALL_FAIL);
  expect(code.replaceAll(" /* fnwrap:type-error trace */", "")).toBe(text);
  expectAllSkipped(code);
  expect(rewrite("add-trace", code, {}, ALL_FAIL).code).toBe(code);
  expect(rewrite("unwrap", code).code).toBe(text);
});

test.for([{}, { keepLines: true }])(
  "other kinds go on and come off around a record: %o",
  (options) => {
    const text = frozen("original");
    const recorded = rewrite("add-trace", text, {}, ALL_FAIL).code;
    const logged = rewrite("add-logfn", text, options).code;
    const both = rewrite("add-logfn", recorded, options).code;
    for (const code of [both, rewrite("add-trace", logged, options, ALL_FAIL).code]) {
      expectAllSkipped(code);
      expect(rewrite("unwrap", code, { only: ["logfn"] }).code).toBe(recorded);
      expect(rewrite("unwrap", code).code).toBe(text);
    }
  },
);

test("records survive Prettier", async () => {
  const { code } = rewrite("add-trace", frozen("original"), {}, ALL_FAIL);
  for (const printWidth of [80, 30]) {
    const formatted = await format(code, { parser: "typescript", printWidth });
    expectAllSkipped(formatted);
    const back = rewrite("unwrap", formatted).code;
    expect(await format(back, { parser: "typescript", objectWrap: "collapse" })).toBe(
      frozen("original"),
    );
  }
});

test("the frozen records still count, and unwrap takes those that are selected", () => {
  const text = frozen("recorded");
  expectAllSkipped(text);
  expect(rewrite("wrap-with", text, POST).code).toBe(text);
  const left = (options) => rewrite("unwrap", text, options).code.match(/type-error \w+/g)!;
  expect(new Set(left({ only: ["trace"] }))).toEqual(new Set(["type-error wrap"]));
  expect(left({ enable: ["plain"] })).toHaveLength(left({ only: ["logfn"] }).length - 2);
  expect(rewrite("unwrap", text).code).toBe(frozen("original"));
});

test("a record counts in a component file", () => {
  const text = '<script setup lang="ts">\nfunction f() {\n  return 1;\n}\n</script>\n';
  const file = { path: "a.vue" };
  const { code } = rewrite("add-trace", text, {}, { ...file, ...ALL_FAIL });
  expect(rewrite("add-trace", code, {}, file).skipped).toMatchObject([{ code: "type-error" }]);
  expect(rewrite("unwrap", code, {}, file).code).toBe(text);
});
