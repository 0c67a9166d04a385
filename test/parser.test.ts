import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { childKeys, parsePlainly, parseWithOxc } from "../src/engine/syntax/oxc/index.ts";
import { repository } from "./support/project.ts";

const OPTIONS = { lang: "ts", sourceType: "module" };
const folder = path.join(repository, "src/engine/syntax");
// Long enough for raw transfer, and not all ASCII, so that bytes and characters differ.
const PADDING = `// é😀${" ".repeat(20_000)}\n`;
const texts = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith(".ts"))
  .map((name) => PADDING + fs.readFileSync(path.join(folder, name), "utf8"));

test("a tree from the parser's memory is the one that JSON gives, also after other files were parsed", () => {
  const trees = texts.map((text) => parseWithOxc(text, OPTIONS).program);
  for (const tree of trees) expect(tree.body.length).toBeGreaterThan(0);
  texts.forEach((text, i) => expect(trees[i]).toEqual(parsePlainly(text, OPTIONS).program));
});

test("the walk knows the children of each kind of node", () => {
  expect(childKeys("IfStatement")).toEqual(["test", "consequent", "alternate"]);
});
