import fs from "node:fs";
import { expect, test } from "vitest";
import { cli, Project } from "../support/project.ts";
import { moduleWith } from "./samples.ts";

const HOOK = ["unwrap", "--only", "trace", "--dry", "--staged"];
const RUNTIME = "src/fnwrap.runtime.ts";
const IDENTITY = ["-c", "user.name=test", "-c", "user.email=test@example.com"];

function committed(files = {}): Project {
  const project = new Project({
    "src/a.ts": moduleWith("a"),
    "src/b.ts": moduleWith("b"),
    ...files,
  });
  project.commit();
  return project;
}

function withTraceStaged(files = {}): Project {
  const project = committed(files);
  project.fnwrap("add-trace", "src/a.ts");
  project.git("add", ".");
  project.fnwrap("unwrap");
  return project;
}

test("only the index counts, nothing is left behind, and the patch applies to the index", () => {
  const project = withTraceStaged();
  project.fnwrap("add-trace", "src/b.ts");
  fs.rmSync(project.path("src/a.ts"));
  project.write("dist/.keep", "");
  const before = project.snapshot();
  const { code, out } = project.try(HOOK, { env: { TMPDIR: project.path("dist") } });
  expect([code, fs.readdirSync(project.path("dist"))]).toEqual([1, [".keep"]]);
  expect(project.snapshot()).toEqual(before);
  expect(JSON.parse(project.fnwrap("status", "--staged", "--json").out)).toMatchObject({
    files: [{ path: "src/a.ts", functions: ["a"] }],
    runtimes: [{ path: RUNTIME, imported: true }],
  });
  project.exec("git", ["apply", "--cached"], { input: out });
  expect(project.git("diff", "--cached").out).toBe("");
  project.fnwrap(...HOOK);
});

test("a runtime that was not staged with its wrappers is a change", () => {
  const project = committed();
  const check = ["add-context", "src", "--dry", "--staged"];
  project.fnwrap("add-context", "src");
  project.git("add", "src/a.ts", "src/b.ts");
  project.git("add", "--intent-to-add", RUNTIME);
  expect(project.try(check)).toMatchObject({
    code: 1,
    err: expect.stringContaining("Would create"),
  });
  project.git("add", RUNTIME);
  project.fnwrap("unwrap");
  project.fnwrap(...check);
});

test("before the first commit, with any name, CRLF, links and a submodule", () => {
  const project = new Project({ "src/größe 1.ts": moduleWith("size").replaceAll("\n", "\r\n") });
  fs.symlinkSync("größe 1.ts", project.path("src/link.ts"));
  fs.symlinkSync("nowhere.ts", project.path("src/dangling.ts"));
  project.git("init", "-q");
  project.git("config", "core.autocrlf", "true");
  project.fnwrap(...HOOK);
  project.fnwrap("add-trace", "src");
  project.git("add", ".");
  project.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},vendor/lib.js`);
  expect(project.selected("unwrap", "--staged")).toEqual(["size"]);
});

test("paths start at the current folder, and absolute ones mean the staged file", () => {
  const project = withTraceStaged({ "notes.txt": "" });
  expect(project.try([...HOOK, "a.ts"], { cwd: "src" }).out).toContain("--- a/src/a.ts");
  const paths = ["src/a.ts", "notes.txt"].map((file) => project.path(file));
  expect(project.selected("unwrap", "--staged", ...paths)).toEqual(["a"]);
  expect(project.try([...HOOK, "--stdin"], { input: paths.join("\n") }).code).toBe(1);
  expect(project.selected("unwrap", "--staged", "--ignore", paths[0])).toEqual([]);
});

test("--changed compares the index with HEAD, and --typecheck finds the compiler", () => {
  const project = committed();
  project.write("src/a.ts", moduleWith("a") + moduleWith("staged"));
  project.git("add", ".");
  project.write("src/b.ts", moduleWith("unstaged"));
  expect(project.selected("add-trace", "--changed", "--staged", "--typecheck")).toEqual(["staged"]);
});

test.for([".", "dist/linked"])("a pre-commit hook in %s sees what would be committed", (cwd) => {
  const project = committed();
  const hook = `#!/bin/sh\ncd src && "${process.execPath}" "${cli}" ${HOOK.join(" ")}\n`;
  project.write(".git/hooks/pre-commit", hook);
  fs.chmodSync(project.path(".git/hooks/pre-commit"), 0o755);
  if (cwd !== ".") project.git("worktree", "add", "-q", cwd);
  const git = (...args) => project.exec("git", [...IDENTITY, ...args], { cwd });
  const refused = { code: 1, err: expect.stringContaining("Would unwrap 1 function") };
  project.try(["add-trace", "src/a.ts"], { cwd });
  project.write(`${cwd}/src/b.ts`, moduleWith("other"));
  expect(git("commit", "-am", "All")).toMatchObject(refused);
  expect(git("commit", "-m", "One", "src/a.ts")).toMatchObject(refused);
  git("add", ".");
  expect(git("commit", "-m", "Staged")).toMatchObject(refused);
  expect(git("commit", "-m", "Other", "src/b.ts").code).toBe(0);
});

test("it needs --dry, a repository, and an index without conflicts", () => {
  const fails = (text) => ({ code: 2, err: expect.stringContaining(text) });
  expect(new Project().try(HOOK)).toMatchObject(fails("--staged needs git and a repository"));
  const project = committed();
  expect(project.try(["unwrap", "--staged"])).toMatchObject(fails("add --dry"));
  const blob = project.git("rev-parse", ":src/a.ts").out.trim();
  project.exec("git", ["update-index", "--index-info"], { input: `100644 ${blob} 2\tsrc/c.ts\n` });
  expect(project.try(HOOK)).toMatchObject(fails("src/c.ts has a merge conflict"));
});

test("sync says that its config is not staged", () => {
  const project = committed();
  project.write("fnwrap.config.json", '{ "rules": [] }');
  const { code, err } = project.try(["sync", "--dry", "--staged"]);
  expect([code, err]).toEqual([2, expect.stringContaining("no fnwrap.config.json: git add it")]);
});

test("sync follows the staged config", () => {
  const config = (rules) => JSON.stringify({ rules });
  const project = committed({ "fnwrap.config.json": config([]) });
  project.write("fnwrap.config.json", config([{ command: "add-context", paths: ["src"] }]));
  project.fnwrap("sync", "--dry", "--staged");
  project.git("add", ".");
  project.fnwrap("sync");
  const absolute = [project.path("src/a.ts"), "--config", project.path("fnwrap.config.json")];
  expect(project.selected("sync", "--staged", ...absolute)).toEqual(["a"]);
  project.git("add", ".");
  expect(project.try(["sync", "--dry", "--staged"], { cwd: "src" }).code).toBe(0);
});
