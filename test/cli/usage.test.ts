import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { Project } from "../support/project.ts";
import { ADD, moduleWith } from "./samples.ts";

test.for([
  [["add-trac", "src"], "Did you mean add-trace?"],
  [["add-trace", "src", "--drz"], "Did you mean --dry?"],
  [["add-trace"], "name the files"],
  [["add-trace", "src", "missing.ts"], 'no file matches "missing.ts"'],
  [["add-trace", "lib/**/*.ts"], "no file matches"],
  [["add-trace", "package.json"], "no source files in package.json"],
  [["add-trace", "src", "--enable", "nobody"], "--enable nobody matches no function"],
  [["add-trace", "src", "--enable", ","], "The list is empty"],
  [["add-trace", "src/b.ts", "src/a.ts:3", "src/a.ts:7"], "src/a.ts:7: no function"],
  [["add-trace", "src", "--format-enter", "{absent}"], "no selected function has"],
  [["add-trace", "src", "--runtime", "cdn"], "local, package"],
  [["add-trace", "src", "--logger", "./src/none.ts#log"], "no such module"],
  [["add-trace", "src", "--logger", "./src/b.ts#log"], 'no export named "log"; it exports b'],
])("%j is a usage error that writes nothing", ([args, message]) => {
  const project = new Project({ "src/a.ts": ADD, "src/b.ts": moduleWith("b") });
  const before = project.snapshot();
  const { code, out, err } = project.try(args);
  expect({ code, out }).toEqual({ code: 2, out: "" });
  expect(err).toContain(message);
  expect(project.snapshot()).toEqual(before);
});

test("help has examples, and --version is the package's", () => {
  const project = new Project();
  expect(project.fnwrap("--help").out).toContain("Examples:\n  fnwrap run");
  expect(project.fnwrap("unwrap", "--help").out).toMatch(/Examples:\n.*fnwrap unwrap/);
  expect(project.fnwrap("--version").out).toBe(`${manifest.version}\n`);
});

test("the summary counts functions, gives reasons and says how to undo", () => {
  const project = new Project({
    "src/a.ts": `${ADD}export function clamp() {\n  "worklet";\n}\n`,
    "src/b.ts": "export function later(): Promise<void> {\n  return Promise.resolve();\n}\n",
  });
  const { out, err } = project.fnwrap("add-trace", "src", "--verbose");
  expect(out).toBe("");
  expect(err).toMatch(/^src\/a\.ts:8 clamp: .+ \(worklet\)$/m);
  expect(err).toContain("Wrapped 2 functions in 2 files.\nCreated src/fnwrap.runtime.ts.\n");
  expect(err).toContain("Skipped 1 function:");
  expect(err).toContain("--follow-promises");
  expect(err).toContain("To undo: npx fnwrap unwrap\n");
});

test("--json is all that goes to stdout, and NO_COLOR wins over FORCE_COLOR", () => {
  const project = new Project({ "src/a.ts": ADD });
  const run = (NO_COLOR) =>
    project.try(["add-trace", "src", "--dry", "--json"], { env: { FORCE_COLOR: "1", NO_COLOR } });
  expect(JSON.parse(run("").out)).toEqual({
    files: [{ path: "src/a.ts", changed: true, functions: ["add"], skipped: [], error: null }],
    runtimes: [{ path: "src/fnwrap.runtime.ts", action: "created" }],
  });
  expect(run("").err).toContain("\x1b[1m");
  expect(run("1").err).not.toContain("\x1b");
});

test("a reference's module and what it imports are never wrapped", () => {
  const project = new Project({
    "src/main.ts": ADD,
    "src/log/index.ts": 'export * from "./logger.js";\n',
    "src/log/logger.ts": `import { loud } from "../loud.js";
const say = (text: string) => console.log(loud(text));
export const logger = { trace: say, debug: say, info: say, warn: say, error: say };
`,
    "src/loud.ts": "export const loud = (text: string) => text.toUpperCase();\n",
  });
  const command = ["add-trace", "src", "--logger", "./src/log/index.ts#logger"];
  expect(project.selected(...command)).toEqual(["add"]);
  project.fnwrap(...command);
  project.tsc();
  expect(project.node(["dist/main.js"]).out).toContain("EXITING ADD = 3");
});
