import fs from "node:fs";
import { expect, test } from "vitest";
import { cli, Project } from "../support/project.ts";
import {
  MATH,
  mathProject,
  start,
  temporaryFolderOf,
  TRACE,
  traceIn,
  waitingRun,
} from "./running.ts";

test("traces one command and leaves nothing behind", () => {
  const project = mathProject({ "src/math.js": `\uFEFF${MATH.replaceAll("\n", "\r\n")}` });
  const before = project.snapshot();
  const env = { TMPDIR: temporaryFolderOf(project) };
  const { code, out, err } = project.try(["run", "src", "--", "node", "main.js"], { env });
  expect({ code, out }).toEqual({ code: 0, out: "4\n" });
  expect(err).toBe(["Wrapped 2 functions in 1 file.", ...TRACE, "Restored 1 file.\n"].join("\n"));
  expect(project.snapshot()).toEqual(before);
  expect(fs.readdirSync(env.TMPDIR)).toEqual([".keep"]);
});

test.each([
  [["node", "-e", "process.exit(42)"], 42, ""],
  [["node", "-e", "process.kill(process.pid, 'SIGKILL')"], 137, ""],
  [["no-such-program"], 127, 'cannot run "no-such-program": command not found\n'],
  [["node main.js"], 127, "there is no shell"],
  [["FNWRAP=off", "node", "main.js"], 127, "set variables before fnwrap"],
  [["./main.js"], 126, 'cannot run "./main.js": permission denied'],
])("restores after %j and exits with %i", (command, expected, message) => {
  const project = mathProject();
  const before = project.snapshot();
  const { code, err } = project.try(["run", "src", "--", ...command]);
  expect(code).toBe(expected);
  expect(err).toContain(message);
  expect(err).toMatch(/Restored 1 file.\n$/);
  expect(project.snapshot()).toEqual(before);
});

test("the command gets its arguments and input as they are", () => {
  const echo = `import fs from "node:fs";
console.log(JSON.stringify([fs.readFileSync(0, "utf8"), ...process.argv.slice(2)]));`;
  const args = ["$HOME; *", "", "--", "--help", "--changed"];
  const { out } = mathProject({ "echo.js": echo }).try(
    ["run", "src", "--", "node", "echo.js", ...args],
    { input: "typed" },
  );
  expect(JSON.parse(out)).toEqual(["typed", ...args]);
});

test.each([
  [["src"], "name a command after --"],
  [["src", "node", "main.js"], "name a command after --"],
  [["src", "node", "--test"], "unknown option '--test'\nThe command and its options go after --"],
  [["src", "--"], "name a command after --"],
  [["--", "node", "main.js"], "name the files"],
  [["lib", "--", "node", "main.js"], 'no file matches "lib"'],
  [["src", "--enable", "nope", "--", "node", "main.js"], "matches no function"],
])("run %j runs nothing", (args, message) => {
  const project = mathProject();
  const before = project.snapshot();
  const { code, out, err } = project.try(["run", ...args]);
  expect({ code, out }).toEqual({ code: 2, out: "" });
  expect(err).toContain(message);
  expect(project.snapshot()).toEqual(before);
});

test("a stack from the command has the source's line numbers", () => {
  const project = mathProject({ "src/math.js": MATH.replace("a + b", "a.b.c") });
  const { err } = project.try(["run", "src", "--", "node", "main.js"]);
  expect(err).toMatch(/TypeError.*\n +at .*math\.js:2:/);
});

test("a file that does not parse is reported, and the rest is traced", () => {
  const project = mathProject({ "src/broken.js": "function (" });
  const { code, err } = project.try(["run", "src", "--", "node", "main.js"]);
  expect(code).toBe(0);
  expect(err).toContain("error: src/broken.js:1");
  expect(traceIn(err)).toEqual(TRACE);
});

test("edits, new files and moves made meanwhile stay", async () => {
  const one = "export const one = () => 1;\n";
  const project = mathProject({ "src/a.js": one, "src/b.js": one, "src/c.js": one });
  const expected = project.snapshot();
  const run = await waitingRun(project);
  const edit = (text: string) => `${text.replace("a + b", "b + a")}export function later() {}\n`;
  project.write("src/math.js", edit(project.read("src/math.js")));
  fs.renameSync(project.path("src/a.js"), project.path("src/renamed.ts"));
  project.write("lib/deep/copy.js", project.read("src/b.js"));
  fs.renameSync(project.path("src/b.js"), project.path("lib/moved.js"));
  fs.rmSync(project.path("src/c.js"));
  expect(await run.finish(), run.err).toBe(7);
  for (const name of "abc") delete expected[`src/${name}.js`];
  expect(project.snapshot()).toEqual({
    ...expected,
    "src/math.js": edit(MATH),
    "src/renamed.ts": one,
    "lib/deep/copy.js": one,
    "lib/moved.js": one,
  });
});

test("the wrapped folder may be renamed, runtime and all", () => {
  const project = mathProject();
  project.fnwrap("run", "src", "--", "mv", "src", "lib");
  expect(project.snapshot("lib")).toEqual({ "lib/math.js": MATH });
});

test("a file left half edited is named, and keeps its runtime until unwrap", () => {
  const project = mathProject();
  const before = project.snapshot();
  const { code, err } = project.try(["run", "src", "--", "sh", "-c", "echo '{' >> src/math.js"]);
  expect(code).toBe(2);
  expect(err).toMatch(/error: src\/math.js:\d+.*\nPut that right, then run: npx fnwrap unwrap/);
  project.write("src/math.js", project.read("src/math.js").slice(0, -2));
  expect(traceIn(project.node(["main.js"]).err)).toEqual(TRACE);
  project.fnwrap("unwrap", "--only", "trace");
  expect(project.snapshot()).toEqual(before);
});

test("output that was compiled from traced code is named and not edited", () => {
  const project = new Project({ "src/one.ts": "export function one() {\n  return 1;\n}\n" });
  const before = project.snapshot();
  const { err } = project.fnwrap("run", "src", "--", "node_modules/.bin/tsc");
  expect(err).toContain("Traced code was built into dist/one.js.");
  expect(project.snapshot()).toEqual(before);
  const { out } = project.node(["-e", "import('./dist/one.js').then((m) => console.log(m.one()))"]);
  expect(out).toBe("1\n");
});

test("earlier wrappers stay, and a traced function keeps its own trace", () => {
  const project = mathProject();
  project.fnwrap("add-trace", "src", "--enable", "add", "--prefix-enter", "IN");
  project.fnwrap("add-context", "src");
  const before = project.snapshot();
  const { err } = project.fnwrap("run", "src", "--", "node", "main.js");
  expect(err).toContain(`${TRACE[0]}\n IN Entering add(a = 2, b = 2)\n`);
  expect(project.snapshot()).toEqual(before);
});

test("a wrapper added meanwhile stays, with the runtime that it needs", async () => {
  const project = mathProject();
  const before = project.snapshot();
  const run = await waitingRun(project);
  project.fnwrap("add-logfn", "src", "--enable", "add", "--pre", "adding");
  expect(await run.finish(), run.err).toBe(7);
  expect(project.fnwrap("status").out).toMatch(/^src\/math.js:\d+ add: logfn\n1 function/);
  expect(project.node(["main.js"]).code).toBe(0);
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test.each(["add", "double"])("of two runs each takes off its own, %s first", async (first) => {
  const project = mathProject();
  const before = project.snapshot();
  const add = await waitingRun(project, ["src", "--enable", "add"]);
  const double = await waitingRun(project, ["src", "--enable", "double"]);
  const [early, late] = first === "add" ? [add, double] : [double, add];
  await early.finish();
  const left = TRACE.filter((line) => !line.includes(first)).map((line) => line.trim());
  expect(traceIn(project.node(["main.js"]).err)).toEqual(left);
  await late.finish();
  expect(project.snapshot()).toEqual(before);
});

test("runs that start and end together leave nothing", async () => {
  const copies = Array.from({ length: 20 }, (_, index) => [`src/copy${index}.js`, MATH]);
  const project = mathProject(Object.fromEntries(copies));
  const before = project.snapshot();
  const runs = ["add", "double", "*", "*"].map((name) =>
    start(project, "node", [cli, "run", "src", "--enable", name, "--", "true"]),
  );
  for (const run of runs) {
    expect(await run.ended, run.err).toBe(0);
    expect(run.err).not.toContain("error");
  }
  expect(project.snapshot()).toEqual(before);
});

test("an aliased import of a runtime keeps its own package's, not that of one inside it", () => {
  const project = mathProject({
    "src/aliased.js": 'import "#src/fnwrap.runtime.js";\n',
    "inner/package.json": '{ "type": "module" }',
    "inner/math.js": MATH,
  });
  const before = project.snapshot("inner");
  project.fnwrap("run", "src/math.js", "inner", "--", "true");
  expect(project.snapshot("inner")).toEqual(before);
  expect(project.has("src/fnwrap.runtime.js")).toBe(true);
});

test.each([
  ["a new trace", null, "1", {}, true],
  ["an earlier run's trace", "old\n", "1", {}, true],
  ["a traced call", "old\n", "import('./main.js')", {}, false],
  ["silence that was asked for", null, "import('./main.js')", { FNWRAP: "on-error" }, false],
])("says whether nothing reached FNWRAP_OUT: %s", (_, earlier, script, variables, isSaid) => {
  const env = { FNWRAP_OUT: "t.jsonl", ...variables };
  const project = mathProject({ "t.jsonl": earlier });
  const { err } = project.try(["run", "src", "--", "node", "-e", script], { env });
  expect(err.includes("This run wrote nothing to t.jsonl.")).toBe(isSaid);
});
