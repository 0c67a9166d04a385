import { expect, test } from "vitest";
import { Project } from "../support/project.ts";

const GIT = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com"];
const SOURCE = "export function add() {}\n";

function committed() {
  const project = new Project({ "src/a.js": SOURCE });
  project.commit();
  return project;
}

test("a stash made during the run gets a warning, whose advice works", () => {
  const project = committed();
  const { err } = project.fnwrap("run", "src", "--", ...GIT, "stash", "-q");
  const [, advice] = /A stash made.*npx fnwrap (.*)/.exec(err)!;
  project.git("stash", "pop");
  project.fnwrap(...advice.split(" "));
  expect(project.git("status", "--short").out).toBe("");
});

test("so does a commit, but only if it holds wrappers", () => {
  const project = committed();
  const commit = (flag: string) =>
    project.fnwrap("run", "src", "--", ...GIT, "commit", "-qm", "Save", flag).err;
  expect(commit("--allow-empty")).not.toContain("A commit made");
  expect(commit("--all")).toContain("A commit made");
});

test("run mentions --follow-promises for JavaScript that returns a promise", () => {
  const project = new Project({
    "src/a.js": `async function load() {}
const made = () => new Promise(() => {});
const chained = (job) => job.then(String);
const passed = () => load();
const plain = () => String(1);`,
  });
  const { err } = project.fnwrap("run", "src", "--", process.execPath, "src/a.js");
  expect(err).toContain(
    "A promise is returned by 3 functions without async. Add --follow-promises",
  );
});
