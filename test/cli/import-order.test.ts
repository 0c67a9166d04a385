import fc from "fast-check";
import { expect, test } from "vitest";
import { learnHabits } from "../../src/engine/index.ts";
import { addLogfn } from "../../src/transforms/add-logfn.ts";
import { addTrace } from "../../src/transforms/add-trace.ts";
import { unwrap } from "../../src/transforms/unwrap.ts";
import { Project } from "../support/project.ts";

const ARROW = "export const f = () => 1;\n";
const HOISTED = "export function f() {}\n";
/** Each word is an import, `_` an empty line and `^` ours. */
const imports = (layout: string) =>
  layout.replace(/(\S+) ?/g, (_, it) =>
    it === "_" ? "\n" : it === "^" ? "^\n" : `import ${it.replace(/\W/g, "")} from "${it}";\n`,
  );
const GROUPED = "node:os _ react _ @/lib _ ../base _ ./a _";

test.each([
  ["in its group, by name", GROUPED, "react _ ../a ^ ../z _ ./b _"],
  ["at the head of its group", GROUPED, "react _ ^ ../z _"],
  ["as a group between two", GROUPED, "react _ @/x _ ^ _ ./b _"],
  ["as the last group", GROUPED, "react _ ^ _"],
  ["as the first group", GROUPED, "^ _ ./b _"],
  ["apart from the code", GROUPED, "^ _"],
  ["with no empty line, if groups have none", "react ../base ./a _", "react ^ ./b _"],
  ["with siblings, if those are one group", "react _ ../base ./a _", "react _ ^ ./b _"],
  ["before aliases, if those come last", "react ../base @/lib _", "react ^ @/x _"],
  ["after capitals, if those come first", "./Z ./a _", "../Z ^ ../g _"],
])("the import stands %s", (_, sample, layout) => {
  const original = imports(layout.replace(/^\^ _ ?|(?<=_ )\^ _ ?|\^ /, "")) + ARROW;
  const project = new Project({
    "src/sample/a.js": imports(sample) + "export {};\n",
    "src/deep/a.js": original,
  });
  project.fnwrap("add-trace", "src");
  const wrapped = project.read("src/deep/a.js").replace(/^import \* as fnwrap.*/m, "^");
  expect(wrapped.slice(0, wrapped.indexOf("export"))).toBe(imports(layout));
  project.fnwrap("unwrap");
  expect(project.read("src/deep/a.js")).toBe(original);
});

test("the import goes above one that calls back into the file, and only above that", () => {
  const project = new Project({
    "package.json": "{}",
    "src/main.ts": `import { a } from "./a";\nimport { b } from "./b";\n${HOISTED}void [a, b];\n`,
    "src/a.ts": "export const a = 1;\n",
    "src/b.ts": 'export { b } from "./c";\n',
    "src/c.ts": 'import { f } from "./main";\nexport const b = f();\n',
  });
  project.fnwrap("add-trace", "src");
  expect(project.read("src/main.ts")).toMatch(/^import { a }.*\nimport \* as fnwrap/);
  project.tsc("--ignoreDeprecations", "5.0", "--skipLibCheck", "--outDir", "out", "src/main.ts");
  expect(project.node(["out/main.js"]).err).toContain("Entering f()");
});

test("imports and their empty lines come out again, in any order", () => {
  const lines = ["react", "@/x", "../a", "../z", "./a", "./z"].map((it) => imports(it));
  lines.push("\n", "\n", "// note\n", 'import "./a.css";\n', 'import type { T } from "./t";\n');
  const head = fc.array(fc.constantFrom(...lines), { maxLength: 7 });
  const habits = fc.array(
    fc.record({
      specifier: fc.constantFrom("react", "../a", "./a"),
      role: fc.constant("value" as const),
      isApart: fc.boolean(),
    }),
  );
  const step = fc.record({ keepLines: fc.constantFrom(false, false, true) });
  const from = fc.constantFrom("pino", "../log", "./log");
  const property = fc.property(head, habits, step, step, from, from, fc.boolean(), check);
  fc.assert(property, { seed: 1, numRuns: 1000 });

  function check(head, sample, first, second, logger, folder, traceFirst) {
    const file = {
      path: "a.ts",
      runtimeSpecifier: () => folder.replace(/\w+$/, "fnwrap.runtime"),
      importOrder: { habits: () => learnHabits([sample]), leadsBack: () => false },
    };
    const original = head.join("") + ARROW;
    const logged = { pre: "in", logger: `${logger}#log`, ...second };
    const steps = [addLogfn.prepare(logged), addTrace.prepare(first)];
    if (traceFirst) steps.reverse();
    const wrapped = steps.reduce((code, rewrite) => rewrite(code, file).code, original);
    expect(unwrap.prepare({})(wrapped, file).code).toBe(original);
    const partly = unwrap.prepare({ only: ["logfn"] })(wrapped, file).code;
    expect(unwrap.prepare({})(partly, file).code).toBe(original);
  }
});
