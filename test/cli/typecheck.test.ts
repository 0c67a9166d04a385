import fs from "node:fs";
import { expect, test } from "vitest";
import { findCulprits } from "../../src/project/typecheck/culprits.ts";
import { Project, tsconfig } from "../support/project.ts";

const LIB = { lib: ["es2022"] };
const TWO =
  "export function a(n: number) {\n  return n;\n}\nexport function b(s: string) {\n  return s;\n}\n";
const NUMBERS_ONLY = ["wrap-with", ".", "--post", "$ret.toFixed();", "--typecheck"];
/** Compiles anywhere, but widens an inferred return type. */
const WIDENS = ["wrap-with", ".", "--pre", "if (Math.PI < 3) return 0;", "--typecheck"];

const projectWith = (files) => new Project({ "tsconfig.json": tsconfig(LIB), ...files });

function outcome(project: Project, args: string[]) {
  const { out, err } = project.try([...args, "--json"]);
  expect(out, err).not.toBe("");
  const { files } = JSON.parse(out);
  return {
    wrapped: files.flatMap((file) => file.functions),
    skipped: files.flatMap((file) => file.skipped.map(({ name, code }) => `${name} ${code}`)),
  };
}

/** A project whose compiler is this script. */
function withCompiler(script: string) {
  const project = new Project({
    "app/tsconfig.json": tsconfig(),
    "app/src/main.ts": TWO,
    "app/node_modules/typescript/package.json": '{ "bin": { "tsc": "tsc.cjs" } }',
    "app/node_modules/typescript/tsc.cjs": script,
  });
  fs.mkdirSync(project.path("tmp"));
  return project;
}

test("a new error costs its function the wrapper, and an old one that moved does not", () => {
  const old = "export function c() {\n  const wrong: string = 1;\n  return wrong.length;\n}\n";
  const project = projectWith({ "src/main.ts": TWO + old });
  const before = project.snapshot();
  expect(outcome(project, NUMBERS_ONLY)).toEqual({
    wrapped: ["a", "c"],
    skipped: ["b type-error"],
  });
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
  expect(project.has("dist")).toBe(false);
});

test("--dry prints the checked patch and writes nothing", () => {
  const project = projectWith({ "src/main.ts": TWO });
  const before = project.snapshot();
  const { code, out } = project.try([...NUMBERS_ONLY, "--dry", "--format"]);
  expect(code).toBe(1);
  expect(out.match(/^\+.*ret\.toFixed/gm)).toHaveLength(1);
  expect(project.snapshot()).toEqual(before);
});

test("an error in another package's caller is traced to its cause", { timeout: 90_000 }, () => {
  const options = { lib: ["es5"], composite: true };
  const project = new Project({
    "tsconfig.json": '{ "files": [], "references": [{ "path": "app" }, { "path": "lib" }] }',
    "lib/package.json": '{ "type": "module", "exports": "./dist/index.js" }',
    "lib/tsconfig.json": tsconfig(options),
    "lib/src/index.ts": TWO,
    "app/package.json": '{ "type": "module" }',
    "app/tsconfig.json": tsconfig(options, { references: [{ path: "../lib" }] }),
    "app/src/main.ts":
      'import { b } from "lib";\nexport function size() {\n  return b("").length;\n}\n',
  });
  fs.mkdirSync(project.path("app/node_modules"));
  fs.symlinkSync(project.path("lib"), project.path("app/node_modules/lib"), "junction");
  const before = project.snapshot();
  expect(outcome(project, WIDENS)).toEqual({ wrapped: ["size", "a"], skipped: ["b type-error"] });
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test("an added import that does not compile costs the file its wrappers", () => {
  const project = projectWith({ "src/main.ts": TWO });
  const before = project.snapshot();
  const args = ["wrap-with", "src", "--on-enter", "absent#hook", "--typecheck"];
  expect(outcome(project, args).skipped).toEqual(["a type-error", "b type-error"]);
  const withoutRecords = project
    .read("src/main.ts")
    .replace(/\/\* fnwrap:type-error .*?\*\/ /g, "");
  expect({ ...project.snapshot(), "src/main.ts": withoutRecords }).toEqual(before);
});

test.for([
  ["no config", { "tsconfig.json": null }, "needs a tsconfig.json"],
  ["a syntax error", { "src/bad.ts": "let = (;" }, "until this is fixed: src/bad.ts:1:"],
  ["no compiler", {}, "needs TypeScript"],
])("with %s nothing is written", ([name, files, message]) => {
  const project = projectWith({ "src/main.ts": TWO, ...files });
  if (name === "no compiler") fs.unlinkSync(project.path("node_modules"));
  const before = project.snapshot();
  expect(project.try(NUMBERS_ONLY)).toMatchObject({
    code: 2,
    err: expect.stringContaining(message),
  });
  expect(project.snapshot()).toEqual(before);
});

test.for([
  ["a crash of the compiler", 'throw new Error("out of order");', 2],
  ["Ctrl-C", 'process.kill(process.ppid, "SIGINT"); setTimeout(() => {}, 20_000);', "SIGINT"],
])("%s leaves nothing behind", ([, script, code]) => {
  const project = withCompiler(script);
  const before = project.snapshot();
  expect(project.try(NUMBERS_ONLY, { env: { TMPDIR: project.path("tmp") } }).code).toBe(code);
  expect(project.snapshot()).toEqual(before);
  expect(fs.readdirSync(project.path("tmp"))).toEqual([]);
});

test("twenty culprits among 4,096, each showing elsewhere, take twenty trials", async () => {
  const wrappers = Array.from({ length: 4096 }, (_, id) => ({ id }));
  const guilty = wrappers.filter(({ id }) => id % 205 === 7);
  const faultsWithout = (out) =>
    guilty.filter((it) => !out.has(it)).map(({ id }) => ({ id: String(id) }));
  let trials = 0;
  const found = await findCulprits(wrappers, faultsWithout(new Set()), async (out) => {
    trials++;
    return faultsWithout(out);
  });
  expect([...found]).toEqual(guilty);
  expect(trials).toBeLessThanOrEqual(20);
});

test("a skip is recorded until a later check passes", () => {
  const project = projectWith({ "src/main.ts": TWO });
  const unchecked = NUMBERS_ONLY.slice(0, -1);
  project.fnwrap(...NUMBERS_ONLY);
  project.fnwrap(...unchecked, "--dry");
  expect(outcome(project, unchecked)).toEqual({ wrapped: [], skipped: ["b type-error"] });
  expect(project.selected("wrap-with", ".", "--post", "String($ret);")).toEqual(["a", "b"]);
  project.write("src/main.ts", project.read("src/main.ts").replace("s: string", "s: number"));
  expect(outcome(project, NUMBERS_ONLY)).toEqual({ wrapped: ["b"], skipped: [] });
  expect(project.read("src/main.ts")).not.toContain("type-error");
});

test("run neither writes a record nor removes one", () => {
  const recorded = TWO.replace(") {", ") /* fnwrap:type-error trace */ {");
  const project = projectWith({ "src/main.ts": recorded });
  const run = ["run", "src", "--typecheck", "--logger", "missing", "--", "cat", "src/main.ts"];
  const { out, err } = project.try(run);
  expect(err).toContain("2  its wrapper caused a new type error");
  expect([out, project.read("src/main.ts")]).toEqual([recorded, recorded]);
  project.fnwrap("run", "src", "--typecheck", "--", "true");
  expect(project.read("src/main.ts")).toBe(recorded);
});

test("sync keeps a record while a rule asks for its wrapper", () => {
  const text = "export function b(s: string) {\n  return s;\n}\n";
  const rules = [{ command: "wrap-with", paths: ["src"], post: "$ret.toFixed();" }];
  const project = projectWith({ "src/main.ts": text });
  project.fnwrap("add-trace", "src");
  project.write("fnwrap.config.json", JSON.stringify({ rules }));
  project.fnwrap("sync", "--typecheck");
  expect(project.read("src/main.ts").match(/fnwrap\S+/g)).toEqual(["fnwrap:type-error"]);
  expect(project.fnwrap("sync", "--dry").err).toContain("(type-error)");
  project.write("fnwrap.config.json", '{ "rules": [] }');
  project.fnwrap("sync");
  expect(project.read("src/main.ts")).toBe(text);
});
