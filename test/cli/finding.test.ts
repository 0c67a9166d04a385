import fs from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { moduleWith } from "./samples.ts";

const withModules = (names: Record<string, string>, others = {}) =>
  new Project({
    ...Object.fromEntries(Object.entries(names).map(([file, name]) => [file, moduleWith(name)])),
    ...others,
  });

test("a folder leaves out dependencies, generated and minified files, unless they are named", () => {
  const project = withModules(
    { "src/a.ts": "kept", "src/node_modules/x/a.ts": "vendored", "src/b.min.js": "small" },
    {
      "src/gen.ts": `/**\n * @generated\n */\n${moduleWith("generated")}`,
      "src/packed.js": `export function packed(){${"if(a){b()};c();".repeat(100)}}`,
      "src/image.ts": `export const image = () => "${"A".repeat(5000)}";\n`,
    },
  );
  expect(project.selected("add-trace", "src")).toEqual(["image", "kept"]);
  expect(project.selected("add-trace", "src/gen.ts")).toEqual(["generated"]);
});

test("ignore files apply from above and from inside, the innermost first", () => {
  const project = withModules(
    {
      "src/app/a.ts": "kept",
      "src/app/a.tmp.ts": "fromAbove",
      "src/app/keep.tmp.ts": "allowedAgain",
      "src/app/out/a.ts": "nested",
    },
    { ".gitignore": "node_modules\n*.tmp.ts\n", "src/app/.gitignore": "/out\n!keep.tmp.ts\n" },
  );
  expect(project.selected("add-trace", "src/app")).toEqual(["allowedAgain", "kept"]);
});

test("a path that exists is literal, also at the start of a glob", () => {
  const project = withModules({ "src/(shop)/[id]/a.tsx": "route", "src/shop/i/a.tsx": "decoy" });
  expect(project.selected("add-trace", "src/(shop)/[id]/a.tsx")).toEqual(["route"]);
  expect(project.selected("add-trace", "src/(shop)/**/*.tsx")).toEqual(["route"]);
  expect(project.selected("add-trace", "src/*/i")).toEqual(["decoy"]);
});

test("--ignore repeats, and takes names, folders and globs", () => {
  const project = withModules({
    "src/a.ts": "kept",
    "src/deep/a.test.ts": "test",
    "src/old/a.ts": "old",
    "src/x/mocks/a.ts": "mock",
  });
  const flags = ["*.test.ts", "./src/old/", "src/*/mocks/**"].flatMap((glob) => ["--ignore", glob]);
  expect(project.selected("add-trace", "src", ...flags)).toEqual(["kept"]);
});

test.for(["\n", "\r\n", "\0"])("--stdin reads a list separated by %j", (separator) => {
  const project = withModules({ "src/a b.ts": "listed", "src/b.ts": "other" });
  const input = ["src/a b.ts", "src/deleted.ts", "package.json", ""].join(separator);
  const { out } = project.try(["add-trace", "--stdin", "--json"], { input });
  expect(JSON.parse(out).files.map((file) => file.path)).toEqual(["src/a b.ts"]);
});

test("file:line selects one function, and the bare file selects all", () => {
  const project = new Project({ "src/a.ts": moduleWith("first") + moduleWith("second") });
  expect(project.selected("add-trace", "src/a.ts:5:3")).toEqual(["second"]);
  expect(project.selected("add-trace", "src/a.ts:5", "src")).toEqual(["first", "second"]);
});

test("links are followed once, and never out of the project", () => {
  const outside = withModules({ "lib/a.ts": "outside" });
  const project = withModules({ "src/a.ts": "inside", "linked/a.ts": "linked" });
  fs.symlinkSync(outside.path("lib"), project.path("src/out"));
  fs.symlinkSync(outside.path("lib/a.ts"), project.path("src/out.ts"));
  fs.symlinkSync("../linked", project.path("src/linked"));
  fs.symlinkSync(".", project.path("src/loop"));
  fs.symlinkSync("a.ts", project.path("src/again.ts"));
  expect(project.selected("add-trace", "src")).toEqual(["inside", "linked"]);
});
