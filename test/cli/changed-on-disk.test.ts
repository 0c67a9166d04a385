import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { moduleWith } from "./samples.ts";

const EDIT = "// Saved from an editor.\n";

/** Prettier loads its config after fnwrap has read the file, and before fnwrap writes it. */
const EDITING_CONFIG = `
require("node:fs").appendFileSync(__dirname + "/a.ts", ${JSON.stringify(EDIT)});
module.exports = {};
`;

test.each(["add-trace", "unwrap"])("%s keeps an edit that is saved while it works", (command) => {
  const project = new Project({ "src/edited/a.ts": moduleWith("a"), "src/b.ts": moduleWith("b") });
  if (command === "unwrap") project.fnwrap("add-trace", "src");
  project.write("src/edited/.prettierrc.cjs", EDITING_CONFIG);
  const before = project.snapshot("src/edited");
  const other = project.read("src/b.ts");

  const { code, err } = project.try([command, "src/edited/a.ts", "src/b.ts", "--format"]);
  expect(project.snapshot("src/edited")).toEqual({
    ...before,
    "src/edited/a.ts": before["src/edited/a.ts"] + EDIT,
  });
  expect(err).toContain("a.ts: changed on disk since it was read, so it was not overwritten");
  expect(code).toBe(2);
  expect(project.read("src/b.ts")).not.toBe(other);
  expect(project.has("src/fnwrap.runtime.ts")).toBe(true);
});
