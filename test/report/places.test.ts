import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { asEvent } from "../../src/cli/run/browser/batch.ts";
import { pathInProject } from "../../src/runtime/core/root.ts";
import { lines, Project } from "../support/project.ts";
import { chromeOf, enter, exit, reportOf, withTrace } from "./traces.ts";

const PARSE = "\nexport function parse() {}\n";
const namesakes = () =>
  new Project({
    "src/a.js": PARSE,
    "src/größe #1.js": `\n${PARSE}`,
    "src/main.js": `import * as a from "./a.js";
      import * as b from "./größe %231.js?v=1";
      a.parse(), b.parse(), a.parse();`,
  });

const outOf = (project: Project) => ({ FNWRAP_OUT: project.path("t.jsonl") });
const placesIn = (project: Project) =>
  lines(project.read("t.jsonl"))
    .map((line) => JSON.parse(line))
    .filter(({ event }) => event === "enter")
    .map(({ name, file, line }) => [name, file, line].filter(Boolean).join(" "));

test("run gives each call its file and line, from any folder", () => {
  const project = namesakes();
  project.try(["run", ".", "--", "node", "main.js"], { env: outOf(project), cwd: "src" });
  expect(placesIn(project)).toEqual([
    "parse src/a.js 2",
    "parse src/größe #1.js 3",
    "parse src/a.js 2",
  ]);
});

test("a component's lines count from the top of its file", () => {
  const project = new Project({
    "A.vue": "<template><p /></template>\n\n<script setup>\nfunction go() {}\n</script>\n",
  });
  const print = 'console.log(require("fs").readFileSync("A.vue", "utf8"))';
  const { out } = project.fnwrap("run", "A.vue", "--", "node", "-e", print);
  expect(out).toMatch(/at: .A\.vue., line: 4\b/);
});

test("wrappers in the source tell their file, but not in a bundle", () => {
  const project = namesakes();
  project.fnwrap("add-trace", "src");
  expect(project.read("src/a.js")).toContain('fnwrap.trace("parse", ');
  project.node(["main.js"], { env: outOf(project), cwd: "src" });
  expect(placesIn(project)).toEqual(["parse src/a.js", "parse src/größe #1.js", "parse src/a.js"]);

  project.write("t.jsonl", "");
  project.write("other.js", 'import "./src/größe #1.js";');
  project.write("entry.js", 'import { parse } from "./src/a.js";\nparse();');
  // A second entry moves the runtime to a chunk of its own.
  const entryPoints = [project.path("entry.js"), project.path("other.js")];
  const outdir = project.path("dist");
  buildSync({ entryPoints, outdir, bundle: true, splitting: true, format: "esm" });
  project.node(["dist/entry.js"], { env: outOf(project) });
  expect(placesIn(project)).toEqual(["parse"]);
});

test("every form tells its file, unseen by the program's spies and stack formatter", () => {
  const project = new Project({
    "lib.cjs": `function* items() {}
      async function load() {}
      function useThing() { return useState(); }
      const useState = Date.now;
      class A { constructor() {} }
      module.exports = () => [[...items()], load(), useThing(), new A()];`,
    "main.cjs": `const fs = require("fs"), work = require("./lib.cjs"), seen = [];
      const format = (Error.prepareStackTrace = () => seen.push("stack"));
      fs.openSync = fs.existsSync = fs.statSync = () => seen.push("fs");
      work();
      console.log(seen.length, Error.prepareStackTrace === format, Error.stackTraceLimit);`,
  });
  project.fnwrap("add-trace", "lib.cjs", "--enable", "items,load,useThing,A*");
  expect(project.node(["main.cjs"], { env: outOf(project) }).out).toBe("0 true 10\n");
  expect(placesIn(project).map((it) => it.split(" ")[1])).toEqual(Array(4).fill("lib.cjs"));
});

test.for<[string, string[]]>([
  ["packages/a/x.js", ["/w/package.json", "/w/packages/a/package.json"]],
  ["packages/a/x.js", ["/w/pnpm-workspace.yaml", "/w/packages/a/package.json"]],
  ["x.js", ["/w/package.json", "/w/packages/.git", "/w/packages/a/package.json"]],
  ["packages/a/x.js", ["/w/.git"]],
  ["a/x.js", []],
])("a file is %s beside %j", ([shown, marks]) => {
  const exists = (mark: string) => marks.includes(mark);
  expect(pathInProject("/w/packages/a/x.js", "/w/packages", exists)).toBe(shown);
});

test("a page's events keep their place", () => {
  const place = { file: "src/a.js", line: 2 };
  expect(JSON.parse(asEvent(enter(0, 1, 0, "a", place), "page-1.0.a")!)).toMatchObject(place);
});

test("namesakes get a row each, with their places", () => {
  const places = [{ file: "a.js", line: 2 }, { file: "a.js", line: 9 }, { file: "b\u001b.js" }];
  const project = withTrace(
    ...places.map((place, n) => enter(n * 10, n + 1, 0, "parse", place) + exit(n * 9 + 9, n + 1)),
    enter(40, 4, 0, "alone", { file: "a.js", line: 20, test: "works" }) + exit(40, 4),
  );
  expect(reportOf(project).functions.slice(0, 3)).toMatchObject(places);
  const table = lines(project.fnwrap("report", "t.jsonl").out).slice(1);
  expect(table.map((row) => row.replace(/.*µs {2}/, ""))).toEqual([
    "parse  a.js:2",
    "parse  a.js:9",
    expect.stringMatching(/^parse {2}b\\\w+\.js$/),
    "alone",
  ]);
  expect(chromeOf(project).at(-1).args).toMatchObject({ file: "a.js", line: 20, test: "works" });
});
