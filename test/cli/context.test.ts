import { expect, test } from "vitest";
import { contextFor } from "../../src/project/context.ts";
import { Project } from "../support/project.ts";

test.for([
  [{}, { es5: true }],
  [{ target: "ES5", module: "nodenext" }, { es5: true }],
  [{ module: "commonjs" }, { es5: true }],
  [{ module: "node16" }, { es5: false }],
  [
    { target: "es2015", isolatedDeclarations: true },
    { es5: false, isolatedDeclarations: true },
  ],
])("the engine is told of %j", ([compilerOptions, expected]) => {
  const project = new Project({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const task = { transform: "add-trace", options: {}, cwd: project.dir, dry: true };
  const target = { path: project.path("a.ts"), size: 0 };
  expect(contextFor(target, "", task, () => {})).toMatchObject(expected);
});
