import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { HAZARDS } from "../../src/engine/decide/hazards.ts";
import { transforms } from "../../src/transforms/index.ts";
import { repository } from "../support/project.ts";

const folder = path.join(repository, "test/fixtures/hazards");
const files = fs.readdirSync(folder);
const codeOf = (file) => path.parse(file).name;

/** What brings a hazard about, where `add-context` alone does not. */
const CAUSES = {
  "needs-closure": ["wrap-with", { decorator: "timed" }],
  ...Object.fromEntries(
    [
      "compiler-rewrite",
      "narrowing",
      "circular-type",
      "overloaded-type",
      "contextual-type",
      "redeclared-parameter",
    ].map((code) => [code, ["wrap-with", { post: "void 0" }]]),
  ),
  "isolated-declarations": ["add-context", {}, { isolatedDeclarations: true }],
  "type-error": ["add-context", {}, { typeErrors: [0] }],
  hook: ["wrap-with", { onEnter: "skippedHook" }, { hooks: ["skippedHook"] }],
  "name-clash": ["wrap-with", { pre: "const mark = 1" }],
  "missing-parameter": ["add-context", { message: "{id}" }],
  "not-async": ["wrap-with", { asyncContext: "Span" }],
  "typed-code": ["wrap-with", { pre: "void (1 as never)" }],
  edited: ["add-trace", {}],
};

// Each fixture is named for its code, and the functions to be skipped say so in their names.
test.each(files)("%s", (file) => {
  const source = fs.readFileSync(path.join(folder, file), "utf8");
  const [name, options, context] = CAUSES[codeOf(file)] ?? ["add-context", {}];
  const rewrite = transforms.find((it) => it.name === name).prepare(options);
  const { functions, skipped } = rewrite(source, { path: file, ...context });
  const says = (name) => /skipped|^get$/i.test(name);
  expect(functions.filter(says)).toEqual([]);
  expect(skipped.filter((skip) => !says(skip.name) || skip.code !== codeOf(file))).toEqual([]);
  expect(skipped).toHaveLength(new Set(source.match(/\w*skipped\w*/gi)).size);
  expect(functions.length).toBeGreaterThanOrEqual(new Set(source.match(/kept\w*/g)).size);
});

test("every rule has a fixture, and the docs list exactly the codes that have one", () => {
  const codes = files.map(codeOf).sort();
  expect(codes).toEqual(expect.arrayContaining(HAZARDS.map(({ code }) => code)));
  const page = fs.readFileSync(path.join(repository, "docs/limits.md"), "utf8");
  expect([...page.matchAll(/^### `([a-z-]+)`$/gm)].map((match) => match[1]).sort()).toEqual(codes);
});
