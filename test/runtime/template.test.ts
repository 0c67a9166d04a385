import { expect, test } from "vitest";
import { formatDuration } from "../../src/runtime/core/clock.ts";
import { nameFilter, nameMatcher } from "../../src/runtime/core/names.ts";
import { parseTemplate } from "../../src/runtime/values/template.ts";

test("a template has text, doubled braces, paths and quoting", () => {
  expect(parseTemplate("a {{{user.tags.0}}} {größe:?}")).toEqual([
    "a {",
    { path: ["user", "tags", "0"], quoted: false, at: 4 },
    "} ",
    { path: ["größe"], quoted: true, at: 20 },
  ]);
});

test.each([
  ["ab {x", /unbalanced "\{" at column 4/],
  ["x}", /unbalanced "\}" at column 2/],
  ["{}", /malformed .* column 1/],
  [" {a b}", /malformed .* column 2/],
  ["{a.}", /malformed/],
  ["{a:x}", /malformed/],
])("%s is refused", (text, message) => {
  expect(() => parseTemplate(text)).toThrow(SyntaxError);
  expect(() => parseTemplate(text)).toThrow(message);
});

test.each([
  ["add", ["add", "Cart.add"]],
  ["Cart.*", ["Cart.add", "Cart.add/map", "Cart.$size"]],
  ["*add", ["add", "Cart.add", "padd"]],
  ["add/*", ["Cart.add/map"]],
  ["$size", ["Cart.$size"]],
  ["ad*dd", []],
])("the pattern %s", (pattern, expected) => {
  const names = ["add", "Cart.add", "padd", "Cart.add/map", "Cart.$size"];
  expect(names.filter(nameMatcher(pattern))).toEqual(expected);
});

test("a filter of only exclusions lets the rest through", () => {
  const names = ["Cart.add", "Cart.size", "load"];
  expect(names.filter(nameFilter("-size"))).toEqual(["Cart.add", "load"]);
  expect(names.filter(nameFilter("Cart.*, -Cart.size,"))).toEqual(["Cart.add"]);
});

test("a duration takes the unit that it rounds to", () => {
  const texts = [0.0004, 0.0392, 0.99999, 1.23, 2500].map(formatDuration);
  expect(texts).toEqual(["400ns", "39.2µs", "1.0ms", "1.2ms", "2.5s"]);
});
