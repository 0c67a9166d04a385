import fs from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../support/project.ts";

const ADD = "export function add(a) {\n  return a + 1;\n}\n";
const MAIN = 'function main() {\n  console.log("main");\n}\nmain();\n';

test.each(["#lib/add.js", "#add", "shop/add", "maths"])(
  "a hook's import of %s is left out",
  (from) => {
    const project = new Project({
      "package.json": JSON.stringify({
        name: "shop",
        type: "module",
        imports: { "#lib/*": "./src/lib/*", "#add": { node: "./src/lib/add.js" } },
        exports: { "./add": "./src/lib/add.js" },
      }),
      "src/lib/package.json": '{ "type": "module", "exports": "./add.js" }',
      "src/lib/add.js": ADD,
      "src/hooks.js": `import { add } from "${from}";\nexport const pass = (body) => add(1) && body();\n`,
      "src/main.js": MAIN,
    });
    fs.mkdirSync(project.path("src/node_modules"));
    fs.symlinkSync(project.path("src/lib"), project.path("src/node_modules/maths"), "junction");
    project.fnwrap("wrap-with", "src", "--decorator", "./src/hooks.js#pass");
    expect(project.read("src/main.js")).toContain("pass");
    expect(project.node(["src/main.js"])).toMatchObject({ out: "main\n", err: "" });
  },
);

test.each([
  ["js", 'import { add } from "./add.js";\nexport function setup() {\n  say();\n}\n'],
  [
    "js",
    'import { add } from "./add.js";\nconst start = () => say();\nexport { start as setup };\n',
  ],
  ["cjs", "const add = (a) => a + 1;\nexports.setup = () => say();\n"],
])("a hook in the wrapped .%s file is skipped with what it uses", (ending, hook) => {
  const file = `src/main.${ending}`;
  const source = `${hook}function say() {\n  console.log(add(1));\n}\n${MAIN}`;
  const project = new Project({ [file]: source, "src/add.js": ADD });
  const command = ["wrap-with", file, "--on-enter", `./${file}#setup`];
  if (ending === "js") command.push("src/add.js");
  expect(project.fnwrap(...command).err).toMatch(/Wrapped 1 function[^]*\(hook\)/);
  expect(project.node([file])).toMatchObject({ out: "2\nmain\n", err: "" });
  project.fnwrap(...command, "--dry");
  project.fnwrap("unwrap");
  expect(project.read(file)).toBe(source);
});

test("a function that is only printed is not taken for part of a hook that prints", () => {
  const source = `${ADD}export const setup = () => console.log("up");\nconsole.log(add(1));\n`;
  const project = new Project({ "src/main.js": source });
  project.fnwrap("wrap-with", "src/main.js", "--on-enter", "./src/main.js#setup");
  expect(project.node(["src/main.js"])).toMatchObject({ out: "up\n2\n", err: "" });
});

test.each([[["--prologue", "const t = Date.now();"]], [["--wrapper", "pkg#timer", "--bind", "t"]]])(
  "%j does not shadow a name from the module",
  (flags) => {
    const source = 'const t = String;\nconst uses = () => t("x");\nconst other = () => 1;\n';
    const project = new Project({ "src/a.js": source });
    const [file] = JSON.parse(project.fnwrap("wrap-with", "src", ...flags, "--json").out).files;
    expect(file).toMatchObject({
      functions: ["other"],
      skipped: [{ name: "uses", code: "name-clash" }],
    });
  },
);
