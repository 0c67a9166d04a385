// Users commit wrapped source, so what a release wrote must run and come off in every later one.
// The samples never change. A change to the inserted text adds a folder beside them.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { Project, repository } from "./support/project.ts";

const root = path.join(repository, "test/frozen/source");
const samples = fs
  .readdirSync(root)
  .flatMap((format) => ["indented", "keep-lines"].map((layout) => [format, layout]));

describe.each(samples)("%s, %s", (format, layout) => {
  const read = (...names) => fs.readFileSync(path.join(root, format, ...names), "utf8");
  const filesIn = (folder) =>
    Object.fromEntries(
      fs.readdirSync(path.join(root, format, folder)).map((name) => [name, read(folder, name)]),
    );
  const wrapped = () =>
    new Project({ ...filesIn("original"), ...filesIn(layout), ...filesIn("runtime") });

  // Copies of the runtime share their state, so an old one must also work beside a new one.
  test.each([
    ["its own runtime", []],
    ["old and new runtimes", ["cjs"]],
    ["today's runtime", ["cjs", "ts"]],
  ])("prints what it did with %s", (_, renewed) => {
    const project = wrapped();
    for (const extension of renewed) {
      const file = `fnwrap.runtime.${extension}`;
      fs.rmSync(project.path(file));
      project.write(`new.${extension}`, "exports.f = function () {};\n");
      if (extension === "ts") project.write("new.ts", "export function f() {}\n");
      project.fnwrap("add-trace", `new.${extension}`);
      expect(project.has(file)).toBe(true);
    }
    const expected = { code: 0, out: read("stdout.txt"), err: read("stderr.txt") };
    expect(project.run("main.ts")).toMatchObject(expected);
  });

  test("comes off byte for byte, with its runtime", () => {
    const project = wrapped();
    project.fnwrap("unwrap");
    expect(project.snapshot()).toEqual(new Project(filesIn("original")).snapshot());
  });
});

describe.each(["indented", "keep-lines"])("component files, %s", (layout) => {
  const projectOf = (folder) => {
    const from = path.join(root, "../components", folder);
    const files = fs.readdirSync(from).map((it) => [it, fs.readFileSync(path.join(from, it))]);
    return new Project(Object.fromEntries(files));
  };

  test("count as wrapped, and come off byte for byte", () => {
    const project = projectOf(layout);
    expect(project.selected("add-trace", ".", "--reach", "all")).toEqual([]);
    project.fnwrap("unwrap");
    expect(project.snapshot()).toEqual(projectOf("original").snapshot());
  });
});
