import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { childKeys, parsePlainly, parseWithOxc } from "../src/engine/syntax/oxc/index.ts";
import { repository } from "./support/project.ts";

const OPTIONS = { lang: "ts", sourceType: "module" };
const folder = path.join(repository, "src/engine");
// Long enough for raw transfer, and not all ASCII, so that bytes and characters differ.
const PADDING = `// é😀${" ".repeat(20_000)}\n`;
const texts = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith(".ts"))
  .map((name) => PADDING + fs.readFileSync(path.join(folder, name), "utf8"));

/** Reads from `actual` every field that `expected` has, so that getters count too. */
function fieldsOf(actual, expected) {
  if (Array.isArray(actual)) return actual.map((item, i) => fieldsOf(item, expected[i]));
  if (typeof expected?.type !== "string") return actual;
  const keys = Object.keys(expected);
  return Object.fromEntries(keys.map((key) => [key, fieldsOf(actual[key], expected[key])]));
}

test("a deferred tree reads as oxc's own does, also after other files were parsed", () => {
  const trees = texts.map((text) => parseWithOxc(text, OPTIONS).program);
  expect(Object.keys(trees[0])).not.toContain("body");
  for (const tree of trees) expect(tree.body.length).toBeGreaterThan(0);
  texts.forEach((text, i) => {
    const { program } = parsePlainly(text, OPTIONS);
    expect(fieldsOf(trees[i], program)).toEqual(program);
  });
});

test("the walk knows the children of each kind of node", () => {
  expect(childKeys("IfStatement")).toEqual(["test", "consequent", "alternate"]);
});
