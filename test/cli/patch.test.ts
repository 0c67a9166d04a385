import fc from "fast-check";
import { applyPatch } from "diff";
import { expect, test } from "vitest";
import { hunksBetween } from "../../src/cli/output/hunks.ts";
import { Project } from "../support/project.ts";
import { ADD, moduleWith, SAVED_AS } from "./samples.ts";

function applyDryRun(project: Project, args: string[], cwd = ".") {
  const before = project.snapshot();
  const { code, bytes } = project.try([...args, "--dry"], { cwd });
  expect(code).toBe(1);
  expect(project.snapshot()).toEqual(before);
  const applied = project.exec("git", ["apply"], { input: bytes, cwd });
  expect(applied.code, applied.err).toBe(0);
}

test.for([".", "src"])("git applies the patches made in %s, as a real run would", (cwd) => {
  const project = new Project({
    ...Object.fromEntries(
      Object.entries(SAVED_AS).map(([name, bytes]) => [`src/${name}.ts`, bytes]),
    ),
    'src/größe "x"\t.ts': ADD,
    "src/long.ts": Array.from({ length: 500 }, (_, i) => moduleWith(`f${i}`)).join(""),
  });
  project.commit();
  const original = project.snapshot();
  project.fnwrap("add-trace", "src");
  const wrapped = project.snapshot();

  applyDryRun(project, ["unwrap"], cwd);
  expect(project.snapshot()).toEqual(original);
  applyDryRun(project, ["add-trace", "."], cwd);
  expect(project.snapshot()).toEqual(wrapped);
  expect(project.fnwrap("add-trace", "src", "--dry").out).toBe("");
});

test("hunks turn any text into any other", () => {
  const line = fc.constantFrom("a\n", "  a\n", "b\n", "}\n", "\n");
  const text = fc
    .array(line, { minLength: 1, maxLength: 900, size: "max" })
    .map((all) => all.join(""));
  const property = fc.property(text, text, (before, after) => {
    expect(applyPatch(before, `--- a\n+++ b\n${hunksBetween(before, after)}`)).toBe(after);
  });
  fc.assert(property, { numRuns: 30 });
});

test("a hunk has three lines of context", () => {
  expect(hunksBetween("1\n2\n3\n4\n5\n", "1\n2\n3\n4\n5\n6")).toBe(
    "@@ -3,3 +3,4 @@\n 3\n 4\n 5\n+6\n\\ No newline at end of file\n",
  );
});
