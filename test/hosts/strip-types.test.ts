// Node runs TypeScript by stripping its types. It resolves no other ending, and compiles nothing.
import { describe, expect, test } from "vitest";
import { NODE_VERSIONS, nodeOf } from "../support/nodes.ts";
import { Project, tsconfig } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";

const ADD = "function add(a: number): number {\n  return a + 1;\n}\nconst sum: number = add(1);\n";
const ESM = `export ${ADD}`;
const CJS = `require("node:os");\n${ADD}module.exports = { add, sum };\n`;
const TYPE_ONLY = 'import type { N } from "./types.js";\nexport type M = N;\n';
const TYPES = { "src/types.ts": "export type N = 1;\n" };
const ENTERED = "Entering add(a = 1)";

const config = (options = {}) => ({ "tsconfig.json": tsconfig({ types: ["node"], ...options }) });
const NONE = { "tsconfig.json": null };
const CHECKED = config({ noEmit: true, erasableSyntaxOnly: true, verbatimModuleSyntax: true });
const TYPELESS = { "package.json": "{}" };
const COMMONJS = { "package.json": '{ "type": "commonjs" }' };

/** The config allows an import that Node can load. */
const ALLOWING: Record<string, Record<string, string | null>> = {
  "no config": { ...NONE, ...TYPES, "src/main.ts": TYPE_ONLY + ESM },
  "only an import type": {
    ...config({ rewriteRelativeImportExtensions: true, erasableSyntaxOnly: true }),
    ...TYPES,
    "src/main.ts": TYPE_ONLY + ESM,
  },
  "CommonJS with no config": {
    ...NONE,
    ...COMMONJS,
    "src/old.js": "",
    "src/main.ts": `require("./old");\n${CJS}`,
  },
  "CommonJS that is only checked": {
    ...CHECKED,
    ...COMMONJS,
    ...TYPES,
    "src/main.ts": TYPE_ONLY + CJS,
  },
  "CommonJS scripts that share a scope": {
    ...config({ module: "commonjs", noEmit: true }),
    ...TYPELESS,
    "src/old.js": "",
    "src/other.ts": "function other(): void {}\nmodule.exports = other;\n",
    "src/main.ts": `require("./old");\n${CJS}`,
  },
  "CommonJS built with JavaScript": {
    ...config({ allowJs: true }),
    ...TYPELESS,
    "src/main.ts": CJS,
  },
  ".cts among modules": { ...CHECKED, "src/main.cts": CJS },
};

const FORBIDDING: typeof ALLOWING = {
  "an ending of .js": { ...config(), "src/main.ts": ESM },
  "no ending": { ...config({ module: "commonjs" }), ...TYPELESS, "src/main.ts": ESM },
  ".mts": { ...config(), ...TYPELESS, "src/main.mts": ESM },
  "CommonJS that is built": { ...config(), ...COMMONJS, "src/main.ts": CJS },
  ".cts that is built": { ...config(), "src/main.cts": CJS },
};

const mainOf = (files: object): string => Object.keys(files).find((it) => it.includes("main"))!;
const builtFrom = (main: string): string => main.replace("src", "dist").replace(/ts$/, "js");
const TSC = "node node_modules/typescript/bin/tsc";

function traced(project: Project, command: string[], env?: Record<string, string>): string {
  const before = project.snapshot();
  const { code, out, err } = project.try(["run", "src", "--", ...command], { env });
  expect(code, out + err).toBe(0);
  expect(project.snapshot()).toEqual(before);
  return err;
}

describe.each(NODE_VERSIONS)("Node %i", (version) => {
  test.for(Object.keys(ALLOWING))("after add-trace: %s", (name, context) => {
    const project = new Project(ALLOWING[name]);
    const before = project.snapshot();
    project.fnwrap("add-trace", mainOf(ALLOWING[name]));
    const { code, err } = project.exec(nodeOf(version, context), [mainOf(ALLOWING[name])]);
    expect([code, err]).toEqual([0, expect.stringContaining(ENTERED)]);
    project.fnwrap("unwrap");
    expect(project.snapshot()).toEqual(before);
  });

  test.for(Object.keys(FORBIDDING))("under run: %s", (name, context) => {
    const command = [nodeOf(version, context), mainOf(FORBIDDING[name])];
    expect(traced(new Project(FORBIDDING[name]), command, { FNWRAP_OUT: "stderr" })).toContain(
      ENTERED,
    );
  });

  test.for(["an ending of .js", "CommonJS that is built"])("tsx under run: %s", (name, context) => {
    const command = [nodeOf(version, context), "--import", "tsx", "src/main.ts"];
    expect(traced(new Project(FORBIDDING[name]), command)).toContain(ENTERED);
  });

  test("ts-node under run", (context) => {
    const files = { ...FORBIDDING["CommonJS that is built"] };
    const project = new Project(files);
    linkTools(project);
    const command = [nodeOf(version, context), "node_modules/ts-node/dist/bin.js", "src/main.ts"];
    expect(traced(project, command)).toContain(ENTERED);
  });
});

const compiled = Object.entries({ ...ALLOWING, ...FORBIDDING }).filter(
  ([, it]) => it["tsconfig.json"],
);

test.for(compiled)("tsc under run: %s", ([, files]) => {
  const emits = !files["tsconfig.json"]!.includes("noEmit");
  // Without the run's own NODE_OPTIONS, the output must hold all that it needs.
  const script = emits ? `${TSC} && NODE_OPTIONS= node ${builtFrom(mainOf(files))}` : TSC;
  expect(traced(new Project(files), ["sh", "-c", script]).includes(ENTERED)).toBe(emits);
});

test("Vitest under run loads CommonJS TypeScript", () => {
  const project = new Project({
    ...FORBIDDING["CommonJS that is built"],
    "a.test.mjs":
      'import { test } from "vitest";\nimport "./src/main.ts";\ntest("loads", () => {});\n',
  });
  const vitest = ["node", "node_modules/vitest/vitest.mjs", "run", "--no-cache"];
  expect(traced(project, vitest)).toContain(ENTERED);
});

test("a program under the permission model is given no file to load", () => {
  const project = new Project(FORBIDDING["an ending of .js"]);
  const command = ["sh", "-c", 'echo "[$NODE_OPTIONS]" >&2', "--permission"];
  expect(traced(project, command, { FNWRAP_OUT: "stderr", NODE_OPTIONS: "" })).toContain("[]");
});

test("a script that the compiler knows no require for gets an import", () => {
  const project = new Project({ "tsconfig.json": tsconfig({ noEmit: true }), "src/main.cts": ADD });
  project.fnwrap("add-trace", "src");
  project.tsc();
});
