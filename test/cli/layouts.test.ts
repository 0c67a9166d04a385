import fs from "node:fs";
import { expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.ts";
import { ADD, ADD_TRACE } from "./samples.ts";

const JS = "function add(a, b) {\n  return a + b;\n}\nadd(1, 2);\n";
const TYPED_JS = `/** @param {number} a @param {number} b */\n${JS}`;
const EQUALS = `${ADD.replace("export ", "")}export = add;\n`;
const HOOK = 'export function hook(): void {\n  throw new Error("hooked");\n}\n';
const config = (options = {}, rest?) => tsconfig({ lib: ["es2022"], ...options }, rest);
const MIXED = { "src/a.ts": ADD, "src/b.mts": ADD, "src/c.cts": ADD };
const BUILT = ["dist/a.js", "dist/b.mjs", "dist/c.cjs"];

/** Its files, and the programs that the build must leave. */
const LAYOUTS = {
  "both module kinds in a composite project with isolated declarations": [
    { ...MIXED, "tsconfig.json": config({ composite: true, isolatedDeclarations: true }) },
    BUILT,
  ],
  "both module kinds in CommonJS, with extensions rewritten": [
    {
      ...MIXED,
      "package.json": "{}",
      "tsconfig.json": config({ rewriteRelativeImportExtensions: true }),
    },
    BUILT,
  ],
  "both module kinds under verbatimModuleSyntax": [
    { ...MIXED, "src/c.cts": EQUALS, "tsconfig.json": config({ verbatimModuleSyntax: true }) },
    BUILT,
  ],
  "checked JavaScript beside TypeScript": [
    {
      "tsconfig.json": config({ allowJs: true, checkJs: true, declaration: true }),
      "src/a.ts": ADD,
      "src/b.js": `${TYPED_JS}export {};\n`,
      "src/c.cjs": `${TYPED_JS}exports.add = add;\n`,
    },
    ["dist/a.js", "dist/b.js", "dist/c.cjs"],
  ],
  "a list of files, with rootDir implied": [
    {
      "tsconfig.json": config({ rootDir: undefined }, { files: ["lib/core/a.ts"] }),
      "lib/core/a.ts": ADD,
    },
    ["dist/a.js"],
  ],
  "packages that refer to each other, and tests outside rootDir": [
    {
      "tsconfig.json": '{ "files": [], "references": [{ "path": "app" }, { "path": "lib/test" }] }',
      "app/package.json": '{ "type": "module" }',
      "app/tsconfig.json": config(
        { composite: true },
        { include: ["src"], references: [{ path: "../lib" }] },
      ),
      "app/src/a.ts": ADD,
      "lib/package.json": "{}",
      "lib/tsconfig.json": config({ composite: true }),
      "lib/src/a.ts": ADD,
      "lib/test/tsconfig.json": config({ composite: true, rootDir: ".", outDir: "../out" }, {}),
      "lib/test/a.ts": ADD,
    },
    ["app/dist/a.js", "lib/dist/a.js", "lib/out/a.js"],
  ],
};

test.for(Object.keys(LAYOUTS))("%s: builds, runs and comes back", { timeout: 90_000 }, (name) => {
  const [files, programs] = LAYOUTS[name];
  const project = new Project({ ".gitignore": "node_modules\ndist\nout\n", ...files });
  const before = project.snapshot();
  project.fnwrap("add-trace", ".");
  project.tsc("--build");
  for (const program of programs) expect(project.node([program]).err, program).toBe(ADD_TRACE);
  project.fnwrap("unwrap");
  const sources = Object.entries(project.snapshot()).filter(
    ([file]) => !/\/(dist|out)\/|tsbuildinfo/.test(file),
  );
  expect(Object.fromEntries(sources)).toEqual(before);
});

test("a project with no package.json imports the runtime by its real name", () => {
  const project = new Project({
    "package.json": null,
    "tsconfig.json": null,
    "deno.json": "{}",
    "lib/main.ts": ADD,
  });
  project.fnwrap("add-trace", "lib");
  expect(project.read("lib/main.ts")).toContain('"../fnwrap.runtime.ts"');
  expect(project.run("lib/main.ts").err).toBe(ADD_TRACE);
});

test.for([
  ["pages", "fnwrap.runtime.ts"],
  ["src/pages", "src/fnwrap.runtime.ts"],
  ["src/app", "src/fnwrap.runtime.ts"],
])("the runtime stays out of Next.js's %s", ([folder, runtime]) => {
  const project = new Project({
    "package.json": '{ "dependencies": { "next": "15" } }',
    "tsconfig.json": config({ rootDir: undefined, noEmit: true }, { include: [folder] }),
    [`${folder}/api/add.ts`]: ADD,
  });
  project.fnwrap("add-trace", folder);
  expect(Object.keys(project.snapshot()).filter((it) => it.includes("fnwrap"))).toEqual([runtime]);
});

test("a composite project that lists its files is told what to add", () => {
  const listing = (rest) => config({ composite: true }, { files: ["src/a.ts"], ...rest });
  const project = new Project({ "tsconfig.json": listing({}), "src/a.ts": ADD });
  expect(project.try(["add-trace", "src"]).err).toContain('add "src/fnwrap.runtime.ts" to its');
  expect(project.read("src/a.ts")).toBe(ADD);
  project.write("tsconfig.json", listing({ include: ["src/fnwrap.runtime.ts"] }));
  project.fnwrap("add-trace", "src");
  project.tsc();
});

test("a reference into another package goes by that package's name", () => {
  const project = new Project({
    "src/a.ts": ADD,
    "lib/package.json": '{ "type": "module" }',
    "lib/hook.ts": HOOK,
  });
  const { code, err } = project.try(["wrap-with", "src", "--on-enter", "./lib/hook.ts#hook"]);
  expect([code, err]).toEqual([2, expect.stringContaining("by its package's name")]);
  expect(project.read("src/a.ts")).toBe(ADD);
});

test("a reference to CommonJS serves both module kinds", () => {
  const project = new Project({ ...MIXED, "tsconfig.json": config(), "src/hook.cts": HOOK });
  project.fnwrap("wrap-with", "src", "--on-enter", "./src/hook.cts#hook");
  project.tsc();
  for (const program of BUILT) expect(project.node([program]).err).toContain("Error: hooked");
  expect(fs.readFileSync(project.path("src/hook.cts"), "utf8")).toBe(HOOK);
});
