import fs from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { mathProject, traceIn } from "./running.ts";

const fn = (name: string) =>
  `export function ${name}(n: number) {\n  n += "${name}".length;\n  return n;\n}\n`;
const THREE = ["first", "second", "third"].map(fn).join("\n");
const EDITED = THREE.replace('"second"', '"2nd"');

function committed(files = {}) {
  const project = new Project({ "src/a.ts": THREE, "src/same.ts": fn("same"), ...files });
  project.commit();
  return project;
}
const changed = (project: Project, ...args: string[]) =>
  project.selected("add-trace", "--changed", ...args);

test.each([
  ["an edited line", EDITED, ["second"]],
  ["a signature", THREE.replace("third(n: number", "third(n = 1"), ["third"]],
  ["a deleted line", THREE.replace('  n += "second".length;\n', ""), ["second"]],
  ["a deleted function", THREE.replace(`${fn("second")}\n`, ""), []],
  ["a deleted first function", THREE.replace(`${fn("first")}\n`, ""), []],
  ["a deleted last function", THREE.replace(`\n${fn("third")}`, ""), []],
  ["a function put between", THREE.replace(fn("second"), `${fn("added")}\n$&`), ["added"]],
  ["a function put last", `${THREE}\n${fn("added")}`, ["added"]],
  ["lines outside functions", `// Numbers.\n${THREE}export const x = 1;\n`, []],
  ["only line ends", THREE.replaceAll("\n", "\r\n"), []],
])("%s", (_, text, expected) => {
  const project = committed();
  project.write("src/a.ts", text);
  expect(changed(project)).toEqual(expected);
});

test("of functions that end alike, only the added one or none is selected", () => {
  const alike = (name: string) => `function ${name}() {\n  start();\n  stop();\n}\n`;
  const source = (...names: string[]) => names.map(alike).join("\n");
  const project = committed({ "src/b.ts": source("a", "b", "c") });
  project.write("src/b.ts", source("a", "c"));
  expect(changed(project)).toEqual([]);
  project.write("src/b.ts", source("z", "a", "y", "b", "c", "x"));
  expect(changed(project)).toEqual(["x", "y", "z"]);
});

test("a function between an added and a deleted one is not selected", () => {
  const alike = (name: string) => `/**\n * ${name}\n */\nfunction ${name}() {\n  go();\n}\n\n`;
  const project = committed({ "src/b.ts": alike("kept") + alike("deleted") });
  project.write("src/b.ts", alike("added") + alike("kept"));
  expect(changed(project)).toEqual(["added"]);
});

test("a change in a callback selects the named function around it", () => {
  const text = "export function all() {\n  return [1].map((n) => {\n    return n;\n  });\n}\n";
  const project = committed({ "src/b.ts": text });
  project.write("src/b.ts", text.replace("return n", "return -n"));
  expect(changed(project)).toEqual(["all"]);
});

test("staged and untracked files count, ignored and deleted ones do not", () => {
  const project = committed();
  project.write("src/a.ts", EDITED);
  project.write("src/staged.ts", fn("staged"));
  project.git("add", ".");
  project.write("src/new/untracked.ts", fn("untracked"));
  project.write("dist/ignored.ts", fn("ignored"));
  fs.rmSync(project.path("src/same.ts"));
  expect(changed(project)).toEqual(["second", "staged", "untracked"]);
  expect(changed(project, "src/new")).toEqual(["untracked"]);
  expect(changed(project, "--enable", "s*")).toEqual(["second", "staged"]);
});

test("with only a file deleted there is nothing to do, which is no error", () => {
  const project = committed();
  fs.rmSync(project.path("src/a.ts"));
  const before = project.snapshot();
  expect(project.fnwrap("add-trace", "--changed").err).toContain("Nothing new to wrap");
  expect(project.snapshot()).toEqual(before);
});

test.each(["git mv", "mv"])("after %s only the edited function counts", (move) => {
  const project = committed();
  project.exec("sh", ["-c", `${move} src/a.ts src/b.ts`]);
  expect(changed(project)).toEqual([]);
  project.write("src/b.ts", EDITED);
  expect(changed(project)).toEqual(["second"]);
});

test("in a subfolder, only that folder counts unless a path leads out", () => {
  const project = committed({ "src/deep/b.ts": fn("deep") + fn("still") });
  project.write("src/a.ts", EDITED);
  project.write("src/deep/b.ts", fn("deep").replace("+=", "-=") + fn("still"));
  const wrapped = (...paths: string[]) =>
    JSON.parse(
      project.try(["add-trace", ...paths, "--changed", "--dry", "--json"], { cwd: "src/deep" }).out,
    ).files.map(({ path, functions }) => `${path} ${functions}`);
  expect(wrapped()).toEqual(["b.ts deep"]);
  expect(wrapped("..")).toEqual(["../a.ts second", "b.ts deep"]);
});

test("a submodule is compared with the commit recorded for it, also from a hook", () => {
  const project = committed();
  const inLib = (...steps: string[]) =>
    steps.forEach((step) => project.git("-C", "lib", ...step.split(" ")));
  project.write("lib/a.ts", THREE);
  inLib("init -q", "add .", "commit -qm One");
  expect(changed(project)).toEqual([]);
  project.commit();
  project.git("tag", "v1");
  project.write("lib/a.ts", EDITED);
  inLib("commit -qam Two");
  project.commit();
  project.write("lib/a.ts", EDITED.replace('"third"', '"3rd"'));
  expect(changed(project)).toEqual(["third"]);
  expect(project.selected("add-trace", "--since", "v1")).toEqual(["second", "third"]);
  const env = { GIT_DIR: project.path(".git"), GIT_INDEX_FILE: ".git/index" };
  expect(project.try(["add-trace", "--changed"], { env }).err).toContain("Wrapped 1 function");
});

test("a path in another repository is compared there", () => {
  const other = committed();
  other.write("src/a.ts", EDITED);
  for (const project of [committed(), new Project()]) {
    expect(changed(project, other.path("src"))).toEqual(["second"]);
  }
});

test("before the first commit every function is new", () => {
  const project = new Project({ "src/a.ts": fn("staged") });
  project.git("init", "-q");
  project.git("add", ".");
  project.write("src/b.ts", fn("untracked"));
  expect(changed(project)).toEqual(["staged", "untracked"]);
});

test("git's config and odd file names make no difference", () => {
  const name = 'src/größe "1"\t.ts';
  const project = committed({ [name]: THREE, ".gitattributes": "*.ts diff=odd\n" });
  const settings =
    "diff.noprefix=true diff.mnemonicPrefix=true diff.relative=true diff.renames=copies " +
    "color.ui=always core.quotepath=true core.abbrev=4 diff.external=false " +
    "diff.odd.textconv=rev diff.context=9 status.showUntrackedFiles=no";
  for (const setting of settings.split(" ")) project.git("config", ...setting.split("="));
  project.write(name, EDITED);
  project.write("src/ñew.ts", fn("added"));
  expect(changed(project)).toEqual(["added", "second"]);
});

test("--since reaches back over commits and renames", () => {
  const project = committed();
  project.git("tag", "-am", "One", "v1");
  project.git("mv", "src/a.ts", "src/b.ts");
  project.write("src/b.ts", EDITED);
  project.commit();
  project.write("src/b.ts", EDITED.replace('"third"', '"3rd"'));
  expect(changed(project)).toEqual(["third"]);
  for (const ref of ["v1", "HEAD~1"]) {
    expect(project.selected("add-trace", "--since", ref)).toEqual(["second", "third"]);
  }
});

test.each([
  [["--since", "nope"], 'git knows no commit "nope"'],
  [["--since", ""], 'git knows no commit ""'],
  [["--since=--output=x"], "git knows no commit"],
  [["--since", "HEAD..HEAD"], "git knows no commit"],
  [["--since", "HEAD:src"], "git knows no commit"],
  [["--since", "HEAD", "--changed"], "cannot be used with"],
])("%j is a usage error", (args, message) => {
  const project = committed();
  const before = project.snapshot();
  const { code, err } = project.try(["add-trace", ...args]);
  expect(err).toContain(message);
  expect(code).toBe(2);
  expect(project.snapshot()).toEqual(before);
});

test("without a repository, or without git, it says so", () => {
  const project = new Project({ "src/a.ts": THREE });
  const args = ["add-trace", "--changed"];
  const { code, err } = project.try(args, { env: { LC_ALL: "C" } });
  expect(code).toBe(2);
  expect(err).toContain("need git and a repository: not a git repository");
  expect(project.try(args, { env: { PATH: "" } }).err).toContain("git is not on the PATH");
});

test.each([[[]], [["--keep-lines"]], [["--anonymous"]]])(
  "the same command twice changes nothing, with %j",
  (options) => {
    const nested = "export function outer() {\n  const inner = () => 1;\n  return inner();\n}\n";
    const project = committed({ "src/b.ts": nested });
    project.write("src/a.ts", EDITED);
    project.write("src/b.ts", nested.replace("inner()", "-inner()"));
    fs.renameSync(project.path("src/same.ts"), project.path("src/moved.ts"));
    project.write("src/moved.ts", fn("same") + fn("added"));
    const before = project.snapshot();
    const command = ["add-trace", "--changed", ...options];
    expect(project.fnwrap(...command).err).toContain("Wrapped 3 functions");
    const once = project.snapshot();
    project.fnwrap(...command);
    expect(project.snapshot()).toEqual(once);
    project.fnwrap("unwrap", "--changed");
    expect(project.snapshot()).toEqual(before);
  },
);

test("a wrapper is no change, except to unwrap", () => {
  const project = committed();
  project.fnwrap("add-context", "src/same.ts");
  project.commit();
  project.fnwrap("add-context", "src/a.ts", "--enable", "first");
  expect(changed(project)).toEqual([]);
  expect(project.selected("unwrap", "--changed")).toEqual(["first"]);
});

test("run --changed traces only what changed", () => {
  const project = mathProject();
  project.commit();
  project.write("src/math.js", project.read("src/math.js").replace("a + b", "a - b"));
  const { err } = project.fnwrap("run", "--changed", "--", "node", "main.js");
  expect(traceIn(err)).toEqual(["[+] Entering add(a = 2, b = 2)", "[-] Exiting add = 0"]);
});

test.each([
  [
    ["add-trace", "--changed"],
    "no source file differs from HEAD. For committed changes, use --since",
  ],
  [["run", "--since", "HEAD~0", "--", "node", "-v"], "no source file differs from HEAD~0.\n"],
])("%j says why there is nothing to wrap", (args, message) => {
  expect(committed().fnwrap(...args).err).toContain(message);
});
