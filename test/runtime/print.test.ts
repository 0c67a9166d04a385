import vm from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { newPrinter, printThrown, printValue } from "../../src/runtime/values/print.ts";
import { secrecyUnder } from "../../src/runtime/values/secret-names.ts";

const print = (value, options = {}, name = "") => {
  const printer = newPrinter({ name: "f", ...options });
  return printValue(value, printer, secrecyUnder(name, printer, 0));
};

class Cart {
  items = [1];
}
class Refusal extends Error {}
const cycle = { self: {} };
cycle.self = cycle;
const shared = { a: 1 };

test.each([
  [{ id: 1, tags: ["a"] }, '{ id: 1, tags: ["a"] }'],
  [[-0, NaN, 5n, null, undefined, Symbol("s")], "[-0, NaN, 5n, null, undefined, Symbol(s)]"],
  ['a"\\\n\x1b[2J\u2028é', '"a\\"\\\\\\n\\u001b[2J\\u2028é"'],
  [{ "a-b": {}, [Symbol("s")]: [] }, '{ "a-b": {}, [Symbol(s)]: [] }'],
  [new Map([["k", new Set([1])]]), 'Map(1) { "k" => Set(1) { 1 } }'],
  [[new Date(0), new Date(NaN), /a/gi], "[1970-01-01T00:00:00.000Z, Invalid Date, /a/gi]"],
  [Object.assign(new Refusal("no"), { code: 1 }), "Refusal: no { code: 1 }"],
  [new DOMException("late", "TimeoutError"), "TimeoutError: late"],
  [[new Cart(), Cart, print], "[Cart { items: [1] }, [class Cart], [Function: print]]"],
  [Object.create(null), "[Object: null prototype] {}"],
  [new (class Map {})(), "Map {}"],
  [[Buffer.from("a"), new ArrayBuffer(2)], "[Buffer(1) [97], ArrayBuffer { byteLength: 2 }]"],
  [[Object("a"), new Array(1), Promise.resolve()], '[[String: "a"], [<empty>], Promise { ... }]'],
  [new URL("https://kim:pw@example.com/a?key=1"), 'URL "https://example.com/a?..."'],
  [cycle, "{ self: [Circular] }"],
  [[shared, shared], "[{ a: 1 }, { a: 1 }]"],
  [{ a: { b: { c: { d: 1 } } } }, "{ a: { b: { c: [Object] } } }"],
  [vm.runInNewContext("[new Set([1]), new TypeError('x')]"), "[Set(1) { 1 }, TypeError: x]"],
])("value %#", (value, expected) => {
  expect(print(value)).toBe(expected);
});

test("none of the program's code runs", () => {
  let touched = 0;
  const touch = () => String(++touched);
  const traps = new Proxy({}, { get: () => touch });
  const watched = new Proxy({}, traps);
  const gone = Proxy.revocable({}, {});
  gone.revoke();
  const getters = (target, ...keys) =>
    keys.reduce((_, key) => Object.defineProperty(target, key, { get: touch }), target);
  const values = [
    Object.defineProperty({}, "next", { enumerable: true, get: touch }),
    watched,
    gone.proxy,
    Object.create(watched),
    getters({}, "toJSON", "toString", "constructor", Symbol.toStringTag),
    getters(new Error(), "message", "name"),
    Object.defineProperty(new Error(), "message", { get: touch.bind(null) }),
    getters(new Set([1]), "size", "entries", Symbol.iterator),
    getters(/a/, "global", "source", Symbol.match),
  ];
  expect(values.map((value) => print(value)).join(" | ")).toBe(
    "{ next: [Getter] } | [Proxy] | [Proxy] | {} | {} | Error | Error | Set(1) { 1 } | /a/",
  );
  for (const value of values) printThrown({ err: value }, newPrinter({ name: "f" }));
  expect(touched).toBe(0);
});

test("huge values are cut short", () => {
  const wide = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`k${i}`, i]));
  expect(print("x".repeat(1e6))).toBe(`"${"x".repeat(200)}"... 999800 more characters`);
  expect(print(new Uint8Array(1e6))).toMatch(/0, \.\.\. 999950 more items]$/);
  expect(print(wide)).toMatch(/^{ k0: 0, .*k49: 49, \.\.\. many more keys }$/);
  delete wide.k0;
  expect(print(wide)).toMatch(/^{ k1: 1,/);
  expect(print(Array(99).fill(Array(99).fill(wide))).length).toBeLessThan(2500);
  expect(print(1n << 1000000n)).toBe("[huge BigInt]");
});

test("secrets are redacted by name, at any depth below it", () => {
  const value = {
    "set-cookie": ["a"],
    maxTokens: 5,
    tokenizer: "t",
    headers: new Map([["X-Api-Key", "k"]]),
  };
  expect(print(value)).toBe(
    '{ "set-cookie": [[redacted]], maxTokens: 5, tokenizer: "t", headers: Map(1) { "X-Api-Key" => [redacted] } }',
  );
  expect(print("pw", {}, "DB_PASSWORD")).toBe("[redacted]");
  expect(print({ token: "t" }, { redact: false }, "secret")).toBe('{ token: "t" }');
});

test("any value prints as one line of text", () => {
  const anything = fc.anything({
    stringUnit: "binary",
    withBoxedValues: true,
    withMap: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    withNullPrototype: true,
  });
  fc.assert(fc.property(anything, (value) => !/\p{Cc}|\u2028|\[unreadable\]/u.test(print(value))));
});
