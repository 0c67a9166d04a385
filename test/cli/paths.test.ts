import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isGeneratedOrMinified } from "../../src/project/files/kinds.ts";
import { headOf, shownPath, textOf, withSlashes } from "../../src/project/files/paths.ts";
import { Project } from "../support/project.ts";

test("a path is shown as Node would make it relative", () => {
  const parts = fc.array(fc.constantFrom("a", "ab", ".", "..", "", ".a"), { maxLength: 4 });
  const agrees = (folder, rest, joint) => {
    const from = path.sep + folder.join(path.sep);
    const file = from + joint + rest.join(path.sep);
    expect(shownPath(file, from)).toBe(withSlashes(path.relative(from, file)));
  };
  const property = fc.property(parts, parts, fc.constantFrom(path.sep, ""), agrees);
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a look into a file leaves out its byte order mark", () => {
  const file = new Project({ "a.ts": "\uFEFFimport" }).path("a.ts");
  expect([textOf(file), textOf(file, "latin1"), headOf(file, 6)]).toEqual([
    "import",
    "import",
    "imp",
  ]);
});

test.each(["", "\n", "// a\n".repeat(199), "// a\n".repeat(201)])(
  "packed lines count as minified from 1,000 characters (%#)",
  (above) => {
    const packed = (length) => `${"if(a){b()};c();".repeat(100).slice(0, length)}\n`.repeat(20);
    expect(isGeneratedOrMinified("a.js", above + packed(999))).toBe(false);
    expect(isGeneratedOrMinified("a.js", above + packed(1000))).toBe(true);
  },
);
