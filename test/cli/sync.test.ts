import { expect, test } from "vitest";
import { Project } from "../support/project.ts";

const CONTEXT = { command: "add-context", paths: "src", exported: true };
const HOOK = { command: "wrap-with", paths: "src", decorator: "./src/hooks.ts#twice" };
const config = (rules: object[], rest = {}) => JSON.stringify({ rules, ...rest });
const app = (files = {}) =>
  new Project({
    "fnwrap.config.json": config([CONTEXT, HOOK], { ignore: "*.test.ts" }),
    "src/hooks.ts":
      "export function twice<T>(body: () => T): T {\n  body();\n  return body();\n}\n",
    "src/main.ts": 'export function main() {\n  console.log("hi");\n}\nmain();\n',
    "src/main.test.ts": "export function check() {}\n",
    ...files,
  });
const kindsIn = (project: Project) =>
  JSON.parse(project.fnwrap("status", "--json").out).files.flatMap(
    (file: { wrappers: { name: string; kinds: string[] }[] }) =>
      file.wrappers.map(({ name, kinds }) => `${name}: ${kinds}`),
  );

test("sync follows the rules from any folder, and takes forgotten traces and the runtime out", () => {
  const project = app();
  const before = project.snapshot();
  expect(project.try(["sync"], { cwd: "src" }).code).toBe(0);
  expect(kindsIn(project)).toEqual(["twice: context", "main: wrap,context"]);
  expect(project.run().out).toBe("hi\nhi\n");
  const synced = project.snapshot();

  project.write("none.json", "{}");
  project.fnwrap("add-trace", "src", "--config", "none.json");
  expect(project.try(["sync", "--dry"]).code).toBe(1);
  project.fnwrap("sync");
  expect(project.snapshot()).toEqual({ ...synced, "none.json": "{}" });

  project.write("none.json", config([]));
  project.fnwrap("sync", "--config", "none.json");
  expect(project.snapshot()).toEqual({ ...before, "none.json": config([]) });
});

test("paths narrow it, and a folder with its own config is left alone", () => {
  const project = app({
    "src/lib/fnwrap.config.json": config([{ command: "add-logfn", paths: "." }]),
    "src/lib/a.ts": "export function a() {}\n",
  });
  project.fnwrap("sync", "--config", "src/lib");
  project.fnwrap("sync", project.path("src/main.ts"), "package.json");
  expect(kindsIn(project)).toEqual(["a: logfn", "main: wrap,context"]);
  expect(project.fnwrap("sync").err).toMatch("src/lib/fnwrap.config.json");
  expect(kindsIn(project)).toContain("a: logfn");
});

test("--staged goes by the index", () => {
  const project = app();
  project.commit();
  project.fnwrap("sync");
  expect(project.try(["sync", "--dry", "--staged", project.path("src/main.ts")]).code).toBe(1);
  project.git("add", ".");
  project.write("fnwrap.config.json", config([]));
  project.fnwrap("sync", "--dry", "--staged");
});

test("an edited wrapper fails as in unwrap, and a rule that selects nothing is named", () => {
  const project = app({ "fnwrap.config.json": config([{ ...CONTEXT, enable: "absent" }]) });
  expect(project.fnwrap("sync").err).toMatch("fnwrap.config.json:1 selects no function");
  project.fnwrap("wrap-with", "src/main.ts", "--pre", "tick();");
  project.write("src/main.ts", project.read("src/main.ts").replace("tick", "tock"));
  const { code, err } = project.try(["sync"]);
  expect(err).toMatch("error: src/main.ts:1: main is still wrapped");
  expect(code).toBe(2);
});

test("--typecheck skips what would not compile, and a plain check agrees", () => {
  const typed = { command: "wrap-with", paths: "src/n.ts", pre: "n.toFixed();" };
  const project = new Project({
    "fnwrap.config.json": config([CONTEXT, typed]),
    "src/n.ts": "export function a(n: number) {}\nexport function b(n: string) {}\n",
  });
  project.fnwrap("sync", "--typecheck");
  expect(kindsIn(project)).toContain("a: wrap,context");
  expect(project.fnwrap("sync", "--dry").err).toMatch("(type-error)");
});
