import jscodeshift from "jscodeshift";
import { expect, test } from "vitest";
import { unwrap, WrappedFn } from "../../src/library/index.ts";
import { Project } from "../support/project.ts";

const path = "a.js";
const SOURCE = `// é😀
export class Cart {
\tadd(item) {
\t\treturn [item].map((it) => it + 1);\t
\t}
\t
\tget size() { return 2; }
}
export const curry = (a) => (b) => a + b;
export default function () {
\treturn { add() { return 3; } };
}
`;

test("pre and post code runs around the function that was asked for", () => {
  const code = WrappedFn.find(SOURCE, { path, name: "Cart.add" })
    .setPreCode("const before = item;")
    .setPostCode("console.log($fn, before, $ret);")
    .toSource();
  const runtime = new URL("../../src/runtime/index.ts", import.meta.url);
  const main = `${code.replace("fnwrap/runtime", runtime.href)}new Cart().add(1); curry(1)(2);`;
  expect(new Project({ "main.js": main }).run("main.js").out).toBe("Cart.add 1 [ 2 ]\n");
  expect(unwrap(code, { path }).code).toBe(SOURCE);
});

test("find needs exactly one function", () => {
  expect(WrappedFn.find(SOURCE, { path, line: 4 })).toMatchObject({
    name: "Cart.add",
    line: 3,
    parameters: ["item"],
    async: false,
  });
  const twins = "export function f() {}\nfunction g() {\n  function f() {}\n}\n";
  expect(() => WrappedFn.find(twins, { path, name: "f" })).toThrow("f at line 1, f at line 3");
  expect(WrappedFn.find(twins, { path, name: "f", line: 3 }).line).toBe(3);
  expect(() => WrappedFn.find(twins, { path, name: "h" })).toThrow('no function is named "h"');
  expect(() => WrappedFn.find(twins, { path })).toThrow("give the function's name");
});

test("a skipped function is reported at its original line", () => {
  const source = 'export function f() {}\nexport function g() {\n  "worklet";\n}\n';
  const [f, g] = WrappedFn.findAll(source, { path }).map((fn) => fn.setPostCode("done();"));
  const { functions, skipped } = WrappedFn.apply(source, [f, g]);
  expect(functions).toEqual(["f"]);
  expect(skipped).toMatchObject([{ name: "g", line: 2, code: "worklet" }]);
  expect(() => g.toSource()).toThrow("a.js:2: g cannot be wrapped");
  expect(() => WrappedFn.apply(SOURCE, [f])).toThrow("f is from another source");
});

const texts = { tabs: SOURCE, "CRLF and a BOM": `\uFEFF${SOURCE.replaceAll("\n", "\r\n")}` };

test.each(
  ["babel", "tsx", "flow"].flatMap((parser) => Object.keys(texts).map((it) => [parser, it])),
)("each path from the %s parser finds its own function in a file with %s", (parser, text) => {
  const j = jscodeshift.withParser(parser);
  const source = texts[text];
  const paths = j(source).find(j.Function).paths();
  const found = paths.map((it) => WrappedFn.fromPath(it, { path, source }));
  expect(found.map((fn) => `${fn.line}(${fn.parameters})`).sort()).toEqual(
    ["3(item)", "4(it)", "7()", "9(a)", "9(b)", "10()", "11()"].sort(),
  );
  for (const fn of found) {
    const args = fn.parameters.map((name) => j.identifier(name));
    fn.setPreCode(j.expressionStatement(j.callExpression(j.identifier(`at${fn.line}`), args)));
  }
  const { code, functions } = WrappedFn.apply(source, found);
  expect(functions).toEqual(found.map((fn) => fn.name));
  expect(code.match(/at\d+\(\w*\)/g).join()).toBe(
    "at3(item),at4(it),at7(),at9(a),at9(b),at10(),at11()",
  );
  expect(unwrap(code, { path }).code).toBe(source);
});

test("a path must be at a function of the same source", () => {
  const root = jscodeshift(SOURCE);
  const [fn] = root.find(jscodeshift.Function).paths();
  const [name] = root.find(jscodeshift.Identifier).paths();
  expect(() => WrappedFn.fromPath(fn, { path, source: `f();${SOURCE}` })).toThrow(
    "not parsed from",
  );
  expect(() => WrappedFn.fromPath(name, { path, source: SOURCE })).toThrow("not at a function");
});
