import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cli, lines, Project, repository } from "../support/project.ts";
import { MATH, mathProject } from "./running.ts";

const page = fs.readFileSync(path.join(repository, "docs/debugging.md"), "utf8");
const blocks = (language: string) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);
const [against, failed, search, diff, ciStep, hook] = blocks("sh");

/** Installs the command where npx and the hook look for it. */
function withFnwrap(project: Project) {
  fs.unlinkSync(project.path("node_modules"));
  project.write("node_modules/.bin/fnwrap", `#!/bin/sh\nexec node "${cli}" "$@"\n`);
  fs.chmodSync(project.path("node_modules/.bin/fnwrap"), 0o755);
  project.commit();
  return (script: string) => project.exec("sh", ["-c", script.replaceAll("npx", "npx --offline")]);
}

test("each step of the walk-through prints what the page shows", () => {
  const project = new Project({ "tsconfig.json": null });
  fs.cpSync(path.join(repository, "examples/invoice"), project.dir, { recursive: true });
  const shell = withFnwrap(project);
  const [suspect, calls, matches] = blocks("text");
  const [right, wrong] = lines(blocks("diff")[0]).map((line) => line.slice(1));
  const source = project.read("src/order.js");
  project.write("src/order.js", source.replace(right, wrong));

  const compared = shell(against);
  expect(compared.err.slice(compared.err.indexOf("At HEAD"))).toBe(suspect);
  expect(compared.code).toBe(1);
  expect(shell(failed).err).toContain(`\n\n${calls}Restored`);
  expect(project.git("status", "--porcelain").out).toBe(" M src/order.js\n");

  expect(shell(search).out).toContain(matches);
  expect(project.has("trace.html")).toBe(true);

  project.write("src/order.js", source);
  expect(shell(diff).out).toContain(suspect.slice(suspect.indexOf("1 test broke")));
});

test("the CI step fails on a trace, and on no other wrapper", () => {
  const project = mathProject();
  const shell = withFnwrap(project);
  project.fnwrap("add-context", "src");
  expect(shell(ciStep).code).toBe(0);
  project.fnwrap("add-trace", "src");
  expect(shell(ciStep).code).toBe(1);
});

test("the hook goes by what is staged", () => {
  const project = mathProject();
  withFnwrap(project);
  project.write(".git/hooks/pre-commit", hook);
  fs.chmodSync(project.path(".git/hooks/pre-commit"), 0o755);
  const commit = (...args: string[]) => project.git("commit", "-qm", "Save", ...args);

  project.fnwrap("run", "src", "--", "git", "add", ".");
  expect(project.read("src/math.js")).toBe(MATH);
  expect(commit).toThrow("Would unwrap 2 functions");

  project.fnwrap("add-context", "src");
  project.git("add", ".");
  project.fnwrap("add-trace", "src");
  commit();
  expect(() => commit("--all")).toThrow("Would unwrap");
  expect(project.git("rev-list", "--count", "HEAD").out).toBe("2\n");
});
