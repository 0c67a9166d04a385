import { expect, test } from "vitest";
import { addTrace } from "../../src/transforms/add-trace.ts";
import { unwrap } from "../../src/transforms/unwrap.ts";

const OURS = 'import * as fnwrap from "fnwrap/runtime";';
const file = { path: "a.ts" };
const ARROW = "export const f = () => 1;\n";
const HOISTED = "export function f() {}\n";

// `^` stands where the import goes.
test.each([
  [
    "above other imports, which may call into the file",
    `// Copyright\n^\nimport { a } from "./a";\n${HOISTED}`,
  ],
  [
    "above a header that the .d.ts takes from the import under it",
    `// @ts-nocheck\n^\n/** @license MIT */\nimport { a } from "./a";\n${HOISTED}`,
  ],
  [
    "below one of Node's own modules, which calls nothing of ours",
    `/** @license MIT */\nimport fs from "node:fs";\n^\n${HOISTED}`,
  ],
  [
    "below an import that a header touches, if nothing is hoisted",
    `/** @license MIT */\nimport { a } from "./a";\n^\n${ARROW}`,
  ],
  [
    "above a format pragma that touches an import",
    `^\n/** @prettier */\nimport { a } from "./a";\n${HOISTED}`,
  ],
  ["below a header", `// About this file.\n\n^\n${HOISTED}`],
  ["below a first doc comment that is set apart", `/** About it. */\n\n^\n${HOISTED}`],
  ["above a doc comment with tags, even one set apart", `^\n/** @deprecated */\n\n${HOISTED}`],
  ["on an empty line, not that of a doc comment", `// Header\n^ \n/** About f. */\n${ARROW}`],
  [
    "after a function, not on the line of its doc comment",
    `/** About g. */\nfunction g(a) {}^ \n${HOISTED}`,
  ],
])("the import goes %s", (_, layout) => {
  const source = layout.replace(/\^[\n ]/, "");
  const options = { keepLines: layout.includes("^ "), enable: ["f"] };
  const { code } = addTrace.prepare(options)(source, file);
  expect(code.slice(0, code.indexOf("export"))).toBe(
    layout.slice(0, layout.indexOf("export")).replace("^", OURS),
  );
  expect(unwrap.prepare({})(code, file).code).toBe(source);
});
