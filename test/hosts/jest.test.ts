import { expect, test } from "vitest";
import { nodeOf } from "../support/nodes.ts";
import { Project, tsconfig } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";

const ESM = "export function add(a) {\n  return a + 1;\n}\n";
const TS = ESM.replace("(a)", "(a: number)");
const CJS = `${ESM.replace("export ", "")}module.exports = { add };\n`;
const ADDS = 'test("adds", () => expect(add(1)).toBe(2));\n';
const IMPORTS = `import { add } from "./src/add";\n${ADDS}`;
const REQUIRES = `const { add } = require("./src/add");\n${ADDS}`;
const UNMOCKS = 'jest.unmock("./src/add");\n';
const NATIVELY = 'const { add } = await import("./src/add.js");\n';

const babel = {
  presets: ["@babel/preset-typescript"],
  plugins: ["@babel/plugin-transform-modules-commonjs"],
};
const manifest = (jest: object, rest = {}) => ({
  "package.json": JSON.stringify({ jest, ...rest }),
});
const AUTOMOCK = { automock: true, resetMocks: true, resetModules: true };
const TS_JEST = { "tsconfig.json": tsconfig({ module: "commonjs", esModuleInterop: true }) };

const SETUPS: Record<string, Record<string, string | null>> = {
  "JavaScript under a tsconfig": {
    ...manifest({}, { babel }),
    "src/add.js": ESM,
    "a.test.js": IMPORTS,
  },
  "JavaScript beside TypeScript, in a module package": {
    ...manifest({}, { babel, type: "module" }),
    "tsconfig.json": tsconfig({ allowJs: true }),
    "src/other.ts": TS,
    "src/add.js": ESM,
    "a.test.js": IMPORTS,
  },
  "TypeScript that imports without endings, in a module package": {
    ...manifest({}, { babel, type: "module" }),
    "tsconfig.json": tsconfig({ module: "esnext", moduleResolution: "bundler" }),
    "src/index.ts": 'export * from "./add";\n',
    "src/add.ts": TS,
    "a.test.js": IMPORTS,
  },
  "automock, with CommonJS": {
    ...manifest(AUTOMOCK),
    "src/add.js": CJS,
    "a.test.js": UNMOCKS + REQUIRES,
  },
  "automock, with Babel and jsdom": {
    ...manifest({ ...AUTOMOCK, testEnvironment: "jsdom" }, { babel }),
    "src/add.js": ESM,
    "a.test.js": UNMOCKS + IMPORTS,
  },
  "automock, with ts-jest": {
    ...manifest({ ...AUTOMOCK, preset: "ts-jest", testMatch: ["**/a.test.js"] }),
    ...TS_JEST,
    "src/add.ts": TS,
    "a.test.js": UNMOCKS + REQUIRES,
  },
  "ESM mode": {
    ...manifest({ resetModules: true, transform: {} }, { type: "module" }),
    "src/add.js": ESM,
    "a.test.js": NATIVELY + ADDS,
  },
  "automock, in ESM mode": {
    ...manifest({ ...AUTOMOCK, transform: {} }, { type: "module" }),
    "src/add.js": ESM,
    "a.test.js": `import.meta.jest.unstable_unmockModule("./src/add.js");\n${NATIVELY}${ADDS}`,
  },
  "CommonJS TypeScript, with Babel": {
    ...manifest({}, { babel }),
    "tsconfig.json": tsconfig({ types: ["node"], noEmit: true }),
    "src/add.ts": CJS.replace("(a)", "(a: number)"),
    "a.test.js": REQUIRES,
  },
};

test.for(Object.keys(SETUPS))("Jest: %s", (name, context) => {
  const project = new Project(SETUPS[name]);
  linkTools(project);
  const before = project.snapshot();
  project.fnwrap("add-trace", "src");
  const flags = name.includes("ESM") ? ["--experimental-vm-modules"] : [];
  const cache = `--cacheDirectory=${project.path("dist/cache")}`;
  const jest = ["node_modules/jest/bin/jest.js", "-i", "--no-watchman", cache];
  // Before Node 24, Jest automocks no ES module.
  const node = /automock.*ESM/.test(name) ? nodeOf(24, context) : process.execPath;
  const { code, err } = project.exec(node, [...flags, ...jest]);
  expect([code, err]).toEqual([0, expect.stringContaining("Entering add(a = 1)")]);
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});
