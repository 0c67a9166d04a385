import { expect, test } from "vitest";
import { rewrite } from "../support/rewrite.ts";

const source = `export class Cart {
  constructor() {}
  add(item: string) {
    const check = () => item !== "";
    return [item].filter((each) => each && check());
  }
  private recount() {}
}
class Draft {
  add() {}
}
export function load() {}
function addAll() {}
`;

const selected = (options = {}, file = {}) =>
  rewrite("add-trace", source, options, file).functions.sort().join(" ");

test.each([
  [{}, "Cart.add Cart.constructor Cart.recount Draft.add addAll check load"],
  [{ enable: ["add"] }, "Cart.add Draft.add"],
  [{ enable: ["Cart.*", "load"] }, "Cart.add Cart.constructor Cart.recount load"],
  [{ disable: ["Cart.*", "check"] }, "Draft.add addAll load"],
  [{ exported: true }, "Cart.add Cart.constructor load"],
  [{ anonymous: true, enable: ["*filter"] }, "Cart.add/filter"],
])("%j selects %s", (options, names) => {
  expect(selected(options)).toBe(names);
});

test.each([
  [3, "Cart.add"],
  [4, "check"],
  [12, "load"],
  [9, ""],
])("line %i selects %j", (line, names) => {
  expect(selected({}, { lines: [[line, line]] })).toBe(names);
});

test.each([
  [{ enable: ["a"], disable: ["b"] }, "--enable and --disable"],
  [{ enableArgs: ["a"], disableArgs: ["b"] }, "--enable-args and --disable-args"],
  [{ formatEnter: "{ret}" }, "{ret}"],
])("%j is refused", (options, message) => {
  expect(() => selected(options)).toThrow(message);
});

test.each([
  ["const a = function () {};", ["a"]],
  ["const a = (() => {}) satisfies () => void;", ["a"]],
  ["const api = { get() {}, put: () => {} };", ["api.get", "api.put"]],
  ["const A = class { static b() {} #c() {} d = () => {} };", ["A.b", "A.#c", "A.d"]],
  ["function a(n: 1): void; function a(n: number) {}", ["a"]],
  ["// fnwrap-ignore\nclass A { b() { function c() {} } }\nfunction d() {}", ["d"]],
  ["// fnwrap-ignore-file\nfunction a() {}", []],
])("in %j the names are %j", (code, names) => {
  expect(rewrite("add-trace", `${code}\nexport {};\n`).functions).toEqual(names);
});

test("unwrap takes the same selectors", () => {
  const all = rewrite("add-trace", source).code;
  expect(rewrite("unwrap", all, { enable: ["add"] }).code).toBe(
    rewrite("add-trace", source, { disable: ["add"] }).code,
  );
});
