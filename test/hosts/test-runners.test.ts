import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { lines, Project, tsconfig } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";
import { RESULT, shop, TREE } from "./shop.ts";

const SHOP_TEST = `import { scenario } from "./scenario";

test("shop", async () => {
  expect(await scenario()).toBe(${JSON.stringify(RESULT)});
});
`;

const RATES = `export function rate(): number {
  return 1;
}
`;
const CONVERT = `import { rate } from "./rates";

export function convert(amount: number): number {
  return amount * rate();
}
`;
const CONVERTS = `
function converted(amount) {
  return convert(amount);
}

test("converts", () => {
  expect(converted(2)).toBe(14);
});
`;
const MOCKED_TREE = [
  "[+] Entering converted(amount = 2)",
  " [+] Entering convert(amount = 2)",
  " [-] Exiting convert = 14",
  "[-] Exiting converted = 14",
];

// Both runners move these calls above the imports, the runtime's among them.
const JEST_MOCK = `
jest.mock("./rates", () => {
  function rate() {
    return 7;
  }
  return { rate };
});
`;
const VITEST_MOCK = `
const fake = vi.hoisted(() => {
  const seven = () => 7;
  return { value: seven() };
});

vi.mock("./rates", () => {
  function rate() {
    return fake.value;
  }
  return { rate };
});
`;

const typescriptMocks = (imports: string, mock: string) => ({
  "src/rates.ts": RATES,
  "src/convert.ts": CONVERT,
  "src/mock.test.ts": `${imports}import { convert } from "./convert";\n${mock}${CONVERTS}`,
});

function wrapMocks(project: Project, extension: string) {
  const paths = ["rates", "convert", "mock.test"].map((name) => `src/${name}${extension}`);
  project.fnwrap("add-context", ...paths, "--anonymous");
  project.fnwrap("add-trace", ...paths);
}

/** What the wrapped code of one test file prints, which must pass. */
function traceOf(project: Project, runner: string[], name: string) {
  const env = { FNWRAP_OUT: project.path(`${name}.log`) };
  const { code, out, err } = project.node([...runner, `${name}.test`], { env });
  expect(code, out + err).toBe(0);
  return lines(project.read(`${name}.log`));
}

const jest = (project: Project) => [
  "node_modules/jest/bin/jest.js",
  "--no-watchman",
  `--cacheDirectory=${project.path(".cache")}`,
];

test("Jest with ts-jest runs wrapped code, and jest.mock factories", () => {
  const options = { module: "commonjs", esModuleInterop: true, isolatedModules: true };
  const project = shop(
    {
      "package.json": JSON.stringify({ jest: { preset: "ts-jest" } }),
      "tsconfig.json": tsconfig(options),
      "src/shop.test.ts": SHOP_TEST,
      ...typescriptMocks("", JEST_MOCK),
    },
    "",
  );
  wrapMocks(project, ".ts");
  linkTools(project);
  expect(traceOf(project, jest(project), "shop")).toEqual(TREE);
  expect(traceOf(project, jest(project), "mock")).toEqual(MOCKED_TREE);
});

test("Jest with Babel accepts jest.mock factories, which may name nothing outside them", () => {
  const project = new Project({
    "package.json": "{}",
    "tsconfig.json": null,
    "src/rates.js": "exports.rate = function rate() {\n  return 1;\n};\n",
    "src/convert.js": `const { rate } = require("./rates");

exports.convert = function convert(amount) {
  return amount * rate();
};
`,
    "src/mock.test.js": `const { convert } = require("./convert");\n${JEST_MOCK}${CONVERTS}`,
  });
  wrapMocks(project, ".js");
  linkTools(project);
  expect(traceOf(project, jest(project), "mock")).toEqual(MOCKED_TREE);
});

test("Vitest runs wrapped code, vi.mock and vi.hoisted", () => {
  const imports = `import { expect, test, vi } from "vitest";\n`;
  const project = shop(
    {
      "tsconfig.json": tsconfig({ module: "preserve" }),
      "src/shop.test.ts": imports + SHOP_TEST,
      ...typescriptMocks(imports, VITEST_MOCK),
    },
    "",
  );
  wrapMocks(project, ".ts");
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--no-cache"];
  expect(traceOf(project, vitest, "shop")).toEqual(TREE);
  expect(traceOf(project, vitest, "mock")).toEqual(MOCKED_TREE);
});

test.each([
  ["a chain", 'jest.mock("./other", () => ({}), { virtual: true })'],
  ["unmock", 'jest.unmock("./convert")'],
  ["an alias", 'import { jest as runner } from "@jest/globals";\nrunner'],
  ["a namespace", 'import * as globals from "@jest/globals";\nglobals.jest.unmock("./convert")'],
])("Jest accepts a factory that is reached through %s", (_, start) => {
  const babel = {
    plugins: [createRequire(import.meta.url).resolve("@babel/plugin-transform-modules-commonjs")],
  };
  const mock = JEST_MOCK.replace("\njest", start);
  const project = new Project({
    "package.json": JSON.stringify({ babel }),
    "tsconfig.json": null,
    "src/rates.js": "exports.rate = () => 1;\n",
    "src/convert.js": 'exports.convert = (amount) => amount * require("./rates").rate();\n',
    "src/mock.test.js": `const { convert } = require("./convert");\n${mock}${CONVERTS}`,
  });
  project.fnwrap("add-trace", "src");
  linkTools(project);
  expect(traceOf(project, jest(project), "mock")).toEqual(MOCKED_TREE);
});
