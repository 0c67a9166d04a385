import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const SOURCE = path.join(import.meta.dirname, "../../src/runtime");

/** The other folders that each may import. Files outside a folder may import any. */
const BELOW = {
  core: [],
  values: ["core"],
  output: ["core"],
  layers: ["core", "values", "output"],
};

/** What each file imports or passes on, types included. */
const imports = new Map(
  fs
    .readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.replaceAll(path.sep, "/"))
    .map((file) => {
      const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(SOURCE, file), "utf8"));
      return [file, importedFiles.map(({ fileName }) => path.posix.join(file, "..", fileName))];
    }),
);

test("the runtime has no import circle", () => {
  const circles = [];
  const seen = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of imports.get(file)) visit(next, [...trail, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(imports.get("index.ts")).toContain("layers/trace.ts");
  expect(circles).toEqual([]);
});

test("the runtime's folders import one way", () => {
  const folderOf = (file) => file.split("/")[0];
  const wrongWay = [...imports]
    .filter(([file]) => file.includes("/"))
    .flatMap(([file, targets]) => {
      const allowed = [folderOf(file), ...BELOW[folderOf(file)]];
      return targets.filter((to) => !allowed.includes(folderOf(to))).map((to) => `${file} → ${to}`);
    });
  expect(wrongWay).toEqual([]);
});
