import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Project, repository } from "./support/project.ts";

const read = (file: string) => fs.readFileSync(path.join(repository, file), "utf8");
const readme = read("README.md");
const block = (language: string) => readme.split(`\`\`\`${language}\n`)[1].split("```")[0];

function copyOfExamples() {
  const project = new Project();
  fs.cpSync(path.join(repository, "examples"), project.path("examples"), { recursive: true });
  fs.symlinkSync(path.join(repository, "dist"), project.path("dist"), "junction");
  return project;
}

test("the README's diff is what add-trace does to the shop, which still compiles", () => {
  const project = copyOfExamples();
  project.commit();
  project.fnwrap("add-trace", "examples/shop/src");
  const { out } = project.git("diff", "-w", "-U99", "examples/shop/src/cart.ts");
  expect(out.replace(/^.*@@\n/s, "").replace(/^ $/gm, "")).toBe(block("diff"));
  project.tsc("-p", "examples/shop");
});

test("the example prints the README's trace and leaves its files as they were", () => {
  const project = copyOfExamples();
  const before = project.snapshot();
  const [, script] = JSON.parse(read("package.json")).scripts.example.split(" ");
  const { code, out, err } = project.node([script]);
  expect(code, err).toBe(0);
  expect(out).toBe("Sorry, no soup today.\nTo pay: 8\n");
  expect(err.match(/^ *\[.*\n/gm)?.join("")).toBe(block("text"));
  expect(project.snapshot()).toEqual(before);
});

test("the README's failing test is the walk-through's, whose own test runs it", () => {
  const section = readme.split("## Which function broke the test?")[1];
  const [command, output] = section.match(/```\w+\n.*?```/gs)!;
  expect(command).toContain("--against");
  expect(
    read("docs/debugging.md")
      .match(/```\w+\n.*?```/gs)!
      .slice(1, 3),
  ).toEqual([command, output]);
});
