import { expect, test } from "vitest";
import { NODE_VERSIONS, nodeOf } from "../support/nodes.ts";
import { lines, Project } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";

const TRACE = [1, 2].flatMap((n) => [`[+] Entering id(n = ${n})`, `[-] Exiting id = ${n}`]);
const NAMES = '["openSync", "closeSync", "mkdirSync", "readSync", "writeSync", "writevSync"]';

function wrapped(files: Record<string, string>): Project {
  const project = new Project({
    "package.json": "{}",
    "tsconfig.json": null,
    "src/id.js": "exports.id = function (n) {\n  return n;\n};\n",
    ...files,
  });
  project.fnwrap("add-trace", "src");
  linkTools(project);
  return project;
}

/** Runs a command with each destination. It must succeed, and all the lines must arrive. */
function expectTrace(project: Project, command: string, args: string[], log: string): void {
  for (const FNWRAP_OUT of ["stderr", log]) {
    const { code, out, err } = project.exec(command, args, { env: { FNWRAP_OUT } });
    expect(code, out + err).toBe(0);
    const all = lines(FNWRAP_OUT === log ? project.read(log) : err);
    expect(all.filter((line) => /^\[[+-]\]|fnwrap/.test(line))).toEqual(TRACE);
  }
}

// Each `replace` returns what puts `fs` back and tells what the stand-in saw.
const STAND_INS = {
  spies: `const seen = [], real = {};
    for (const name of ${NAMES}) [real[name], fs[name]] = [fs[name], (...args) => seen.push(args)];
    return () => (Object.assign(fs, real), seen);`,
  "spies that call through": `const spies = ${NAMES}.map((name) => mock.method(fs, name));
    return () => spies.flatMap((spy) => spy.mock.calls);`,
  "mock-fs": `const mockFs = require("mock-fs");
    mockFs({}, { createCwd: true });
    return () => { const seen = fs.readdirSync("."); mockFs.restore(); return seen; };`,
  memfs: `const { vol } = require("memfs"), restore = require("fs-monkey").patchFs(vol);
    return () => (restore(), Object.keys(vol.toJSON()));`,
};

// The modules are loaded from memory, since `require` can read no file under some stand-ins.
const program = (
  replace: string,
): string => `const fs = require("fs"), { mock } = require("node:test");
const replace = () => { ${replace} };
const texts = ["id.js", "fnwrap.runtime.cjs", "fnwrap.runtime.js"].map((name) => "./src/" + name)
  .filter(fs.existsSync).map((file) => fs.readFileSync(file, "utf8"));
const load = (text, require) => {
  const module = { exports: {} };
  new Function("module", "exports", "require", text)(module, module.exports, require);
  return module.exports;
};
const when = process.argv[2];
let restore = when === "before loading" && replace();
const { id } = load(texts[0], () => load(texts[1]));
if (when === "before calling") restore = replace();
id(1);
restore ||= replace();
id(2);
setImmediate(() => require("assert").deepEqual(restore(), []));
`;

for (const major of [undefined, ...NODE_VERSIONS]) {
  test.for(Object.keys(STAND_INS))(`%s in Node ${major ?? "as installed"}`, (name, context) => {
    const node = major ? nodeOf(major, context) : process.execPath;
    const project = wrapped({ "main.js": program(STAND_INS[name]) });
    for (const when of ["before loading", "before calling", "later"])
      expectTrace(project, node, ["main.js", when], `logs/${when}/trace.log`);
  });
}

const spying = (runner: string, load: string): string => `test("spies", async () => {
  const { id } = ${load};
  const spies = ${NAMES}.map((name) => ${runner}.spyOn(fs, name).mockReturnValue(1));
  id(1);
  id(2);
  await null;
  const seen = spies.flatMap((spy) => spy.mock.calls);
  ${runner}.restoreAllMocks();
  expect(seen).toEqual([]);
});
`;

test("Jest's spies and mocks", () => {
  const project = wrapped({
    "spy.test.js": `const fs = require("fs");\n${spying("jest", 'require("./src/id")')}`,
    "auto.test.js": `jest.mock("fs");\nconst fs = require("fs");\n${spying("jest", 'require("./src/id")')}`,
  });
  const jest = ["node_modules/jest/bin/jest.js", "--no-watchman", "--cacheDirectory=.cache"];
  for (const name of ["spy", "auto"])
    expectTrace(project, process.execPath, [...jest, `${name}.test`], `${name}.log`);
});

test("Vitest's spies", () => {
  const imports = 'import fs from "node:fs";\nimport { expect, test, vi } from "vitest";\n';
  const project = new Project({
    "tsconfig.json": null,
    "src/id.js": "export const id = (n) => n;\n",
    "spy.test.js": imports + spying("vi", 'await import("./src/id.js")'),
  });
  project.fnwrap("add-trace", "src");
  expectTrace(
    project,
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run", "--no-cache"],
    "spy.log",
  );
});

test("no deprecation warning comes of looking past fs", () => {
  const project = wrapped({ "main.js": 'const { id } = require("./src/id");\nid(1), id(2);\n' });
  expect(lines(project.node(["--pending-deprecation", "main.js"]).err)).toEqual(TRACE);
});
