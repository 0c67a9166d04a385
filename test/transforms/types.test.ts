import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Project, repository, tsconfig } from "../support/project.ts";

const FILES = ["inference.ts", "checked.js"];
const COMMANDS = {
  trace: ["add-trace", "--anonymous"],
  logfn: ["add-logfn", "--keep-lines"],
  context: ["add-context"],
  wrap: ["wrap-with", "--pre", "void $fn", "--post", "void $ret"],
};

test("no transform adds a type error or changes a declaration", () => {
  const strictest = { noImplicitReturns: true, noUnusedLocals: true, allowUnreachableCode: false };
  const options = { declaration: true, emitDeclarationOnly: true, checkJs: true, types: ["node"] };
  const project = new Project({ "tsconfig.json": tsconfig({ ...strictest, ...options }) });
  for (const folder of ["plain", ...Object.keys(COMMANDS)]) {
    for (const file of FILES) {
      const source = fs.readFileSync(path.join(repository, "test/fixtures/types", file));
      project.write(`src/${folder}/${file}`, source);
    }
  }
  for (const [folder, command] of Object.entries(COMMANDS)) {
    const { files } = JSON.parse(project.fnwrap(...command, `src/${folder}`, "--json").out);
    expect(files.flatMap((file) => file.skipped)).toEqual([]);
    expect(files.flatMap((file) => file.functions).length).toBeGreaterThan(100);
  }
  project.tsc();
  const declarations = (folder) =>
    FILES.map((file) => project.read(`dist/${folder}/${path.parse(file).name}.d.ts`));
  for (const folder of Object.keys(COMMANDS))
    expect(declarations(folder)).toEqual(declarations("plain"));
});
