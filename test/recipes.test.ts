import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Project, repository } from "./support/project.ts";

const folder = path.join(repository, "examples/recipes");
const readme = fs.readFileSync(path.join(folder, "README.md"), "utf8");
const RECIPE = /```sh\nnpx fnwrap (.*)\nnpx tsx (.*)\n```\n\n```text\n([^`]*)```/g;
const withoutTimes = (text: string) => text.replace(/\d+ ms/g, "some ms");

test("each recipe prints what its README says, compiles, and comes out again", () => {
  const project = new Project({ "tsconfig.json": null });
  const cwd = "recipes";
  fs.cpSync(folder, project.path(cwd), { recursive: true });
  fs.mkdirSync(project.path("recipes/node_modules"));
  fs.symlinkSync(repository, project.path("recipes/node_modules/fnwrap"), "junction");
  const before = project.snapshot();

  const recipes = [...readme.matchAll(RECIPE)];
  const folders = fs.readdirSync(folder).filter((name) => !name.includes("."));
  expect(recipes.map(([, , main]) => path.dirname(main)).sort()).toEqual(folders.sort());
  for (const [, command, main, expected] of recipes) {
    const wrapped = project.try(command.replaceAll('"', "").split(" "), { cwd });
    expect(wrapped.code, wrapped.err).toBe(0);
    const { out, err } = project.run(`${cwd}/${main}`);
    expect.soft(withoutTimes(out), err).toBe(withoutTimes(expected));
  }

  project.tsc("-p", cwd);
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});
