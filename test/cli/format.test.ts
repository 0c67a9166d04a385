import fs from "node:fs";
import { format } from "prettier";
import { expect, test } from "vitest";
import { Project } from "../support/project.ts";

const SOURCE = "export function add(a: number) {\n  return a + 1\n}\n";
const CONFIG = { printWidth: 40, semi: false };
const UGLY = "export   function f( ) {}\n";

test("changed files follow the project's config, in the patch too", async () => {
  const project = new Project({ "src/a.ts": SOURCE, ".prettierrc": JSON.stringify(CONFIG) });
  project.commit();
  const patch = project.try(["add-trace", "src", "--format", "--dry"]);
  expect(patch.code).toBe(1);
  project.fnwrap("add-trace", "src", "--format");
  const wrapped = project.read("src/a.ts");
  expect(wrapped).toContain("fnwrap.trace(\n");
  expect(wrapped).toBe(await format(wrapped, { ...CONFIG, parser: "typescript" }));

  project.fnwrap("unwrap", "--format");
  expect(project.read("src/a.ts")).toBe(SOURCE);
  project.exec("git", ["apply"], { input: patch.bytes });
  expect(project.read("src/a.ts")).toBe(wrapped);
});

test("ignored and unchanged files are not formatted, by unwrap either", () => {
  const project = new Project({
    "src/a.ts": UGLY,
    "src/ignored.ts": UGLY,
    "src/unchanged.ts": "export   const a = 1\n",
    ".prettierignore": "src/ignored.ts\n",
  });
  project.fnwrap("add-trace", "src");
  expect(project.try(["unwrap", "--format"], { cwd: "src" }).code).toBe(0);
  expect(project.read("src/a.ts")).toBe("export function f() {}\n");
  expect(project.read("src/ignored.ts")).toBe(UGLY);
  expect(project.read("src/unchanged.ts")).toBe("export   const a = 1\n");
});

test.each([
  ["no Prettier", (project) => fs.rmSync(project.path("node_modules")), "--format needs Prettier"],
  ["a broken config", (project) => project.write(".prettierrc.json", "{"), "Prettier failed"],
])("with %s, nothing is written", (_, spoil, message) => {
  const project = new Project({ "src/a.ts": SOURCE });
  spoil(project);
  const before = project.snapshot();
  const { code, err } = project.try(["add-trace", "src", "--format"], { env: { NODE_PATH: "" } });
  expect(code).toBe(2);
  expect(err).toContain(message);
  expect(project.snapshot()).toEqual(before);
});
