import { expect, test } from "vitest";
import { beforeAndAfter, STACKS } from "./commands.ts";

const KEYS = `const table = { [() => 1]: "property", value: () => "value" };
class Shelf { [function () {}]() { return "method"; } static [(async () => 2)] = "field"; }
function square(n) { return n * n; }
function show(f) { return \`\${f}\`; }
const sources = { [show(square)]: true };
console.log(table[() => 1], table["() => 1"], table.value(), new Shelf()["function () {}"](), Shelf["async () => 2"]);
console.log(Object.keys(sources)[0]);
`;

test.each(["trace", "context"] as const)("a computed key keeps its text under %s", (name) => {
  const { before, after, skipped } = beforeAndAfter("main.cjs", KEYS, STACKS[name]);
  expect(before).toBe(
    "property property value method field\nfunction square(n) { return n * n; }\n",
  );
  expect(after).toBe(before);
  expect(skipped.map((it) => it.split(": ").at(-1))).toEqual(Array(5).fill("as-text"));
});
