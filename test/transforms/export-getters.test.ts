import { expect, test } from "vitest";
import { Project } from "../support/project.ts";

const define = (name: string, getter: string, target = "exports"): string =>
  `Object.defineProperty(${target}, "${name}", { enumerable: true, ${getter} });\n`;

const BABEL_LOOP = `var _peer = require("./peer.cjs");
Object.keys(_peer).forEach(function (key) {
  if (key === "default" || key === "__esModule") return;
  if (key in exports && exports[key] === _peer[key]) return;
  Object.defineProperty(exports, key, {
    enumerable: true,
    get: function () {
      return _peer[key];
    }
  });
});
`;
const ROLLUP_LOOP = `var peer = require('./peer.cjs');
Object.keys(peer).forEach(function (k) {
  if (k !== 'default' && !Object.prototype.hasOwnProperty.call(exports, k)) exports[k] = peer[k];
});
`;
const TSC_STAR = `var __exportStar = function (m, exports) {
  for (var p in m) exports[p] = m[p];
};
__exportStar(require("./peer.cjs"), exports);
`;

const MODULES: Record<string, [source: string, names: string]> = {
  getters: [
    "const a = { b: 1 };\n" +
      define("method", "get() { return a.b; }") +
      define("plain", "get: function () { return a }") +
      define("named", 'get: function get() { return a["b"]; }', "module.exports") +
      define("constant", "get() { return true; }"),
    "constant method named plain",
  ],
  babel: [BABEL_LOOP, "fromPeer"],
  rollup: [ROLLUP_LOOP, "fromPeer"],
  tsc: [TSC_STAR, "fromPeer"],
  whole: ['function f() {}\nmodule.exports = require("./peer.cjs");\n', "fromPeer"],
  literal: ["function a() {}\nconst b = () => 1\nmodule.exports = { a, b, c() {} };\n", "a b c"],
  // The lexer tells a regular expression from a division by the token before it.
  slashes: [
    `exports.a = (s) => /['"{]/.test(s)
exports.b = function* (s) { /[(']/.test(s); return /[\`]/ }
exports.c = async (module, exports) => module / exports
${define("d", "value: function () { return 1 }")}`,
    "a b c d",
  ],
};

test.each([
  ["add-trace"],
  ["add-context", "--keep-lines"],
  ["add-logfn"],
  ["wrap-with", "--pre", "void 0;", "--post", "void 0;"],
])("Node finds the same named exports after %s", (command, ...flags) => {
  const entries = Object.entries(MODULES);
  const project = new Project({
    ...Object.fromEntries(entries.map(([name, [source]]) => [`src/${name}.cjs`, source])),
    "src/peer.cjs": "exports.fromPeer = function () {};\n",
    "main.js": `for (const name of ${JSON.stringify(Object.keys(MODULES))}) {
      const names = Object.keys(await import(\`./src/\${name}.cjs\`));
      console.log(names.filter((it) => !/^(default|module.exports)$/.test(it)).join(" "));
    }`,
  });
  const expected = entries.map(([, [, names]]) => `${names}\n`).join("");
  expect(project.node(["main.js"]).out).toBe(expected);
  project.fnwrap(command, "src", "--anonymous", ...flags);
  expect(project.node(["main.js"]).out).toBe(expected);
});

test("a getter that Node would not find anyway is wrapped", () => {
  const source =
    define("a", "get() { return compute(); }") +
    define("b", "get() { return a.b; }", "other") +
    "Object.keys(a).forEach(function (key) { exports[key] = a[key]; });\n";
  const project = new Project({ "src/a.cjs": source });
  expect(project.selected("add-trace", "src", "--anonymous")).toHaveLength(3);
});
