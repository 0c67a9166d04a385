import fs from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { Project, repository } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";

const SOURCE = "export function add(a: number) {\n\treturn a + 1;\n}\n";
const entry = (name: string) => createRequire(import.meta.url).resolve(`fnwrap/transforms/${name}`);

function shift(project: Project, transform: string, ...flags: string[]) {
  const runner = project.path("node_modules/jscodeshift/bin/jscodeshift.js");
  const own = ["-t", transform, "--extensions=ts", "--fail-on-error", "--run-in-band"];
  return project.node([runner, ...own, "src", ...flags]);
}

test("the four transforms stack, and unwrap takes them off", () => {
  const hooks = "export function enter() {}\n";
  const project = new Project({ "src/a.ts": SOURCE, "src/hooks.ts": hooks });
  const before = project.snapshot();
  for (const [name, flags, inserted] of [
    ["wrap-with", ["--onEnter=./src/hooks.ts#enter"], '"./hooks.js"'],
    ["add-trace", ["--prefixEnter=[1]", "--prefix-exit=2"], 'prefixEnter: "[1]", prefixExit: "2"'],
    ["add-logfn", ["--no-redact", "--enable=add", "--enable=other"], "redact: false"],
    ["add-context", ["--message=null"], '"null"'],
  ]) {
    const { code, out } = shift(project, entry(name), ...flags);
    expect(code, out).toBe(0);
    expect(project.read("src/a.ts")).toContain(inserted);
    if (name === "wrap-with") expect(project.read("src/hooks.ts")).toBe(hooks);
  }
  expect(shift(project, entry("unwrap")).code).toBe(0);
  expect(project.snapshot()).toEqual(before);
});

test("skips and failures are reported, and no byte is lost", () => {
  const project = new Project({
    "src/broken.ts": "let = ;",
    "src/latin.ts": Buffer.from(`// é\n${SOURCE}`, "latin1"),
    "src/worklet.ts": 'export function f() {\n  "worklet";\n}\n',
  });
  const before = project.snapshot();
  const { code, out } = shift(project, entry("add-trace"));
  expect(code).toBe(1);
  expect(out).toContain("src/broken.ts:1:");
  expect(out).toContain("src/latin.ts: not UTF-8");
  expect(out).toMatch(/skipped f at line 1: .* \(worklet\)/);
  expect(shift(project, entry("add-trace"), "--prefix=x").out).toContain('unknown option "prefix"');
  expect(project.snapshot()).toEqual(before);
});

test("the codemod in the library's page runs under jscodeshift's Babel hook", () => {
  const page = fs.readFileSync(`${repository}/docs/library.md`, "utf8");
  const [, codemod] = /```js\n(\/\/ count-calls[^]*?)```/.exec(page);
  const project = new Project({ "src/a.ts": SOURCE, "mods/count-calls.cjs": codemod });
  fs.mkdirSync(project.path("mods/node_modules"));
  fs.symlinkSync(repository, project.path("mods/node_modules/fnwrap"), "junction");
  const { code, out } = shift(project, "mods/count-calls.cjs", "--parser=ts");
  expect(code, out).toBe(0);
  expect(project.read("src/a.ts")).toContain('console.count("add")');
  project.fnwrap("unwrap");
  expect(project.read("src/a.ts")).toBe(SOURCE);
});

test("a transform runs where @babel/preset-env is installed", () => {
  const project = new Project({ "src/a.ts": SOURCE });
  linkTools(project);
  const runner = "node_modules/jscodeshift/bin/jscodeshift.js";
  const args = [runner, "-t", entry("add-trace"), "--fail-on-error", "src"];
  const { code, out } = project.node(args, { env: { BABEL_DISABLE_CACHE: "1" } });
  expect(code, out).toBe(0);
  expect(project.read("src/a.ts")).toContain("fnwrap.trace");
});

test("a runtimeSpecifier that unwrap would not know is a usage error", () => {
  const project = new Project({ "src/a.ts": SOURCE });
  const { out } = shift(project, entry("add-trace"), "--runtimeSpecifier=./tracing.js");
  expect(out).toContain('runtimeSpecifier must be "fnwrap/runtime" or');
});
