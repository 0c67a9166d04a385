import { expect, test } from "vitest";
import * as fnwrap from "../../src/library/index.ts";

const { addContext, addLogfn, addTrace, unwrap, wrapWith, FileError, UsageError } = fnwrap;
const path = "src/shop/cart.ts";
const SOURCE = `export function add(a: number) {
  return a + 1;
}
export const sub = (a: number) => a - 1;
`;

test.each([
  [addTrace, { prefixEnter: "[IN]" }, '"[IN]"'],
  [addLogfn, { pre: "got {a}" }, '"got {a}"'],
  [addContext, { message: "for {a}" }, '"for {a}"'],
  [wrapWith, { post: "console.log($ret);" }, "console.log($ret)"],
])("%o imports fnwrap/runtime, and unwrap reverses it", (transform, options, inserted) => {
  const result = transform(SOURCE, { path, ...options });
  expect(result).toEqual({ code: expect.any(String), functions: ["add", "sub"], skipped: [] });
  expect(result.code).toContain(inserted);
  expect(result.code).toContain('from "fnwrap/runtime"');
  expect(unwrap(result.code, { path }).code).toBe(SOURCE);
});

test("an option may be written in each of its forms", () => {
  const code = (options) => addTrace(SOURCE, { path, ...options }).code;
  expect(addTrace(SOURCE, { path, disable: "other, add" }).functions).toEqual(["sub"]);
  expect(addTrace(SOURCE, { path, disable: ["other", "sub"] }).functions).toEqual(["add"]);
  expect(code({ noRedact: true })).toContain("redact: false");
  expect(code({ redact: false })).toContain("redact: false");
  expect(code({ noRedact: false, time: undefined })).toBe(code({}));
  expect(code({ prefixEnter: 7 })).toContain('prefixEnter: "7"');
});

test.each([
  [addTrace, { prefix: "x" }, /unknown option "prefix"; the options are .*prefixEnter/],
  [addTrace, { constructor: 1 }, 'unknown option "constructor"'],
  [addTrace, { time: "yes" }, 'time must be true or false, not "yes"'],
  [addTrace, { prefixEnter: null }, "prefixEnter must be text, not null"],
  [addTrace, { enable: [] }, "enable: the list is empty"],
  [addTrace, { enable: "a", disable: "b" }, "cannot be used together"],
  [addTrace, { path: undefined }, "path is required"],
  [addTrace, { packageType: "esm" }, 'packageType must be one of module, commonjs, not "esm"'],
  [unwrap, { only: "trace,log" }, 'only must be one of trace, logfn, context, wrap, not "log"'],
  [wrapWith, { pre: {} }, "pre must be text, not an object"],
])("%o refuses %j", (transform, options, message) => {
  const call = () => transform(SOURCE, { path, ...options });
  expect(call).toThrow(UsageError);
  expect(call).toThrow(message);
});

test("a source that is not text, or does not parse, is refused", () => {
  expect(() => addTrace(Buffer.from(SOURCE), { path })).toThrow("the source must be text");
  expect(() => addTrace("\nlet = ;", { path })).toThrow(FileError);
  expect(() => addTrace("\nlet = ;", { path })).toThrow(/^src\/shop\/cart.ts:2:/);
});

test("the caller may give the package type and the runtime's specifier", () => {
  const script = "function f() {}\n";
  expect(addTrace(script, { path: "a.js" }).functions).toEqual([]);
  const options = { path: "a.js", packageType: "module" };
  const { code } = addTrace(script, { ...options, runtimeSpecifier: "#lib/fnwrap.runtime.js" });
  expect(code).toContain('import * as fnwrap from "#lib/fnwrap.runtime.js"');
  expect(unwrap(code, options).code).toBe(script);
});

test.each([
  ["", "./src/log.ts", "../log.js"],
  ['import "./a";\n', "./src/log.ts", "../log"],
  ['import "./a.ts";\n', "./src/shop/log.ts", "./log.ts"],
  ['import "./a";\n', "./log.mts", "../../log.mjs"],
  ['import "./a.ts";\n', "./src/log.js", "../log.js"],
])("after %j, the reference %s is imported as %s", (imports, module, specifier) => {
  const { code } = addTrace(imports + SOURCE, { path, logger: `${module}#logger` });
  expect(code).toContain(`from "${specifier}"`);
  expect(unwrap(code, { path }).code).toBe(imports + SOURCE);
});

test("a reference's own module is not wrapped", () => {
  expect(wrapWith(SOURCE, { path, onEnter: `./${path}#add` }).code).toBe(SOURCE);
});
