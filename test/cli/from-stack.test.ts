import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";
import { traceIn } from "./running.ts";

const CART = `function priceOf(item) {
  throw new Error("no " + item);
}

function unused() {}

class Cart {
  add(items) {
    return items.map((item) => {
      return priceOf(item);
    });
  }
}

module.exports = { Cart, unused };
`;
const FAIL = 'new (require("./src/cart.js").Cart)().add(["soup"])';
const BOTH = ["Cart.add", "priceOf"];

const shop = (files = {}) =>
  new Project({
    "package.json": "{}",
    "tsconfig.json": null,
    "src/cart.js": CART,
    "src/old/cart.js": CART.replaceAll("priceOf", "namesake"),
    "main.js": FAIL,
    ...files,
  });

function selectedBy(project: Project, stack: string | Buffer, ...args: string[]) {
  project.write("stack.txt", stack);
  return project.selected("add-trace", "--from-stack", "stack.txt", ...args);
}

const v8 = (file: string) => `Error: no soup
    at priceOf (${file}:2:9)
    at ${file}:10:14
    at Array.map (<anonymous>)
    at async Cart.add (${file}:9:18)
    at unused (/app/node_modules/shop/src/cart.js:5:1)
    at Module._compile (node:internal/modules/cjs/loader:1521:14)
`;

test.each([
  ["V8 on another machine", v8("/app/src/cart.js")],
  ["a file URL", v8("file:///home/my%20shop/src/cart.js")],
  ["a Windows path", v8("C:\\Program Files (x86)\\shop\\src\\cart.js").replaceAll("\n", "\r\n")],
  ["a Windows file URL", v8("file:///C:/shop/src/cart.js")],
  ["a dev server", v8("http://localhost:5173/src/cart.js?t=17")],
  ["webpack", v8("webpack-internal:///(rsc)/./src/cart.js")],
  ["a CI log", v8("/app/src/cart.js").replace(/^/gm, "2025-01-01T10:00:00Z web | ")],
  ["a JSON log", JSON.stringify({ stack: v8("C:\\shop\\src\\cart.js"), level: 50 })],
  ["PowerShell's UTF-16", Buffer.from(`\uFEFF${v8("C:\\shop\\src\\cart.js")}`, "utf16le")],
  [
    "Firefox",
    "priceOf@http://localhost/src/cart.js:2:9\nadd/<@http://localhost/src/cart.js:10:14\n" +
      "async*@debugger eval code:1:1\n",
  ],
  [
    "Safari",
    "priceOf@http://localhost/src/cart.js:2:18\n@http://localhost/src/cart.js:10:21\n" +
      "map@[native code]\nglobal code@http://localhost/main.js:1:1\n",
  ],
])("%s", (_, stack) => {
  expect(selectedBy(shop(), stack)).toEqual(BOTH);
});

test.each([
  ["Node", "main.js"],
  ["node --test", "--test --test-reporter=spec main.js"],
  ["TAP", "--test --test-reporter=tap tap.js"],
  ["vitest", "node_modules/vitest/vitest.mjs run --no-cache --globals"],
  ["Jest", "node_modules/jest/bin/jest.js --no-watchman --cacheDirectory=dist"],
])("what %s prints, in colour", (runner, command) => {
  const project = shop({
    "cart.test.js": `test("adds", () => {\n  ${FAIL};\n});\n`,
    "tap.js": `require("node:test")("adds", () => {\n  ${FAIL};\n});\n`,
  });
  if (runner === "Jest") linkTools(project);
  const env = { NO_COLOR: undefined, FORCE_COLOR: "1" };
  const { out, err } = project.node(command.split(" "), { env });
  if (runner !== "TAP") expect(out + err).toContain("\x1b[");
  expect(selectedBy(project, out + err)).toEqual(BOTH);
});

test("a frame whose lines are out of date is found by its name", () => {
  expect(selectedBy(shop(), "    at priceOf (/app/src/cart.js:9:3)")).toEqual(["priceOf"]);
});

test("paths and selectors narrow it", () => {
  const project = shop({ "lib/run.js": "exports.run = function run() {};\n" });
  const stack = `${v8("/app/src/cart.js")}    at run (/app/lib/run.js:1:30)`;
  expect(selectedBy(project, stack)).toEqual([...BOTH, "run"]);
  expect(selectedBy(project, stack, "src", "--disable", "Cart.*")).toEqual(["priceOf"]);
});

test("a stack from before or after wrapping selects the same functions", () => {
  const project = shop();
  const wrap = (input: string) => project.try(["add-trace", "--from-stack", "-"], { input });
  const plain = project.node(["main.js"]).err;
  expect(wrap(plain).err).toContain("Wrapped 2 functions");
  const once = project.snapshot();
  for (const stack of [plain, project.node(["main.js"]).err]) expect(wrap(stack).code).toBe(0);
  expect(project.snapshot()).toEqual(once);
});

test("run reads a stack from standard input", () => {
  const project = shop();
  const input = project.node(["main.js"]).err;
  const { err } = project.try(["run", "--from-stack", "-", "--", "node", "main.js"], { input });
  expect(traceIn(err).slice(0, 2)).toEqual([
    '[+] Entering Cart.add(items = ["soup"])',
    ' [+] Entering priceOf(item = "soup")',
  ]);
});

test.each([
  [["-"], "", "holds no stack frame"],
  [["-"], v8("/app/dist/bundle.js"), "no frame is in the project's source files"],
  [["-"], v8("/app/node_modules/shop/src/cart.js"), "no frame is in the project's source files"],
  [["-"], "    at /app/src/cart.js:15:1", "no frame of the stack is in a selected function"],
  [["-"], "    at /app/src/cart.js:15:1", "A failed assertion's stack names only the test"],
  [["nope.txt"], "", "cannot read nope.txt"],
  [["-", "--stdin"], "", "cannot both read standard input"],
])("bad input %#: %j is a usage error", (args, input, message) => {
  const project = shop();
  const before = project.snapshot();
  const { code, err } = project.try(["add-trace", "--from-stack", ...args], { input });
  expect(err).toContain(message);
  expect(code).toBe(2);
  expect(project.snapshot()).toEqual(before);
});
