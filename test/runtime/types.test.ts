import fs from "node:fs";
import { expect, test } from "vitest";
import { modules, usePrograms } from "./programs.ts";

const { read, write, node } = usePrograms();
const use = fs.readFileSync(new URL("typed-use.txt", import.meta.url), "utf8");

test("right hooks compile, wrong ones do not, and results keep their types", () => {
  write("local-ts.ts", read("templates/esm.ts.txt"));
  write("local-js.js", read("templates/esm.js.txt"));
  const runtimes = { ts: "./local-ts.js", js: "./local-js.js", package: "./runtime/index.js" };
  const files = Object.entries(runtimes).map(([kind, runtime]) => {
    write(`use-${kind}.ts`, `import * as fnwrap from "${runtime}"; ${use}`);
    return `use-${kind}.ts`;
  });
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    checkJs: true,
    types: [],
    lib: ["es2015"],
    module: "nodenext",
    noEmit: true,
  };
  write("tsconfig.json", JSON.stringify({ compilerOptions, files }));
  expect(node([`${modules}/typescript/bin/tsc`]).out).toEqual([]);
});
