import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { moveTrace } from "../../src/cli/run/against/places.ts";
import { cli, Project, repository } from "../support/project.ts";

const TAX = `export function tax(item) {
  return item === "jam" ? 2 : 1;
}
export function total(item) {
  return item.length + tax(item);
}
`;
const MAIN = `import { total } from "./src/tax.js";
console.log("total", total("jam"));
process.exitCode = total("jam") === 5 ? 0 : 3;
`;
/** Each run adds a line to a file outside the project. */
const tell = (value: string) =>
  `(await import("node:fs")).appendFileSync(process.env.TOLD, JSON.stringify(${value}) + "\\n");\n`;

const withBug = (project: Project, file = "src/tax.js") =>
  project.write(file, project.read(file).replace("? 2", "? 3"));

function shop(files: Record<string, string> = {}) {
  const project = new Project({
    "tsconfig.json": null,
    "src/tax.js": TAX,
    "main.js": MAIN,
    ...files,
  });
  fs.unlinkSync(project.path("node_modules"));
  project.commit();
  return project;
}

function against(project: Project, args: string, options: Parameters<Project["try"]>[1] = {}) {
  const scratch = new Project({ told: "", "tmp/.keep": "" });
  const env = { TOLD: scratch.path("told"), TMPDIR: scratch.path("tmp"), ...options.env };
  const result = project.try(["run", "--against", ...args.split(" ")], { ...options, env });
  expect(fs.readdirSync(scratch.path("tmp")).filter((it) => /^fnwrap/.test(it))).toEqual([]);
  const told = scratch.read("told").split("\n").filter(Boolean);
  return { ...result, all: result.out + result.err, told: told.map((line) => JSON.parse(line)) };
}

test("names the function, exits as today's command did, and leaves git and the files alone", () => {
  const project = shop();
  withBug(project);
  project.git("add", ".");
  const before = [project.snapshot(), project.snapshot(".git")];
  const { code, out, all } = against(project, "HEAD src -- node main.js");
  expect(code).toBe(3);
  expect(out).toContain("total 6");
  expect(all).not.toContain("total 5");
  expect(all).toMatch(/At HEAD the command passed\.[^]*tax[^]*src\/tax\.js:1[^]*\b2\b[^]*\b3\b/);
  expect([project.snapshot(), project.snapshot(".git")]).toEqual(before);
});

test("the copy has the commit's paths, and today's tests and ignored files", () => {
  const names = ["src/gone.json", "src/new.js", "src/data.json", "src/a.test.js"];
  names.push("src/__tests__/b.js", "src/made.js", ".env", "other.js");
  const project = shop({
    ".gitignore": ".env\nmade.js\n",
    ...Object.fromEntries([0, 2, 3, 7].map((at) => [names[at], "1"])),
  });
  fs.rmSync(project.path(names[0]));
  for (const name of names.slice(1)) project.write(name, "2");
  const texts = `${JSON.stringify(names)}.map((it) => (fs.existsSync(it) ? fs.readFileSync(it, "utf8") : "-")).join("")`;
  project.write("main.js", `import fs from "node:fs";\n${tell(texts)}${MAIN}`);
  expect(against(project, "HEAD src -- node main.js").told).toEqual(["1-122222", "-2222222"]);
});

test("a name that only resembles a test's is judged by the text", () => {
  const main = `import { a } from "./src/api-spec.js";\nimport { b } from "./src/api_test.js";\n${tell("[a, b]")}`;
  const files = (value: number) => ({
    "src/api-spec.js": `export const a = ${value};\n`,
    "src/api_test.js": `import "node:assert";\nexport const b = ${value};\n`,
  });
  const project = shop({ ...files(1), "main.js": main });
  for (const [file, text] of Object.entries(files(2))) project.write(file, text);
  expect(against(project, "HEAD src -- node main.js").told.map(String)).toEqual(["1,2", "2,2"]);
});

test("a renamed file is compared with its old self, also where a test has the new name", () => {
  const project = shop();
  fs.renameSync(project.path("src/tax.js"), project.path("src/duty.js"));
  withBug(project, "src/duty.js");
  project.write("src/extra.js", "export const extra = 1;\n");
  project.write("main.js", `import "./src/extra.js";\n${MAIN.replace("tax.js", "duty.js")}`);
  for (const paths of ["src", "src/duty.js"]) {
    const { all } = against(project, `HEAD ${paths} -- node main.js`);
    expect(all).toMatch(/command passed\.[^]*tax[^]*src\/duty\.js:1[^]*\b2\b[^]*\b3\b/);
  }
});

test.each(["--changed src", "src/tax.js:6", "src --enable tax"])(
  "%s traces the same functions on both sides",
  (selection) => {
    const project = shop({
      "main.js": `import { tax } from "./src/tax.js";\nimport * as all from "./src/tax.js";\nall.total("jam");\n${tell('[tax, all.total].map((fn) => String(fn).includes("fnwrap"))')}`,
    });
    project.write("src/tax.js", `\n\n\n\n${TAX.replace("? 2", "? 3")}`);
    const { told } = against(project, `HEAD ${selection} -- node main.js`);
    expect(told.map(String)).toEqual(["true,false", "true,false"]);
  },
);

test("nothing is written through a link, by an absolute path or by git", () => {
  const outside = new Project({ "shared/note": "kept" });
  const project = shop({ "data/note": "kept" });
  withBug(project);
  fs.symlinkSync(project.path("data"), project.path("absolute"));
  fs.symlinkSync(outside.path("shared"), project.path("shared"));
  project.write(
    "main.js",
    `${MAIN}import fs from "node:fs";
import { execSync } from "node:child_process";
if (total("jam") === 5) {
  const folders = ["absolute", "shared", process.argv[2], process.env.DATA];
  for (const folder of folders) fs.appendFileSync(folder + "/note", "!");
  execSync("git add . && git tag made");
  ${tell('["data", "shared"].map((it) => fs.readFileSync(it + "/note", "utf8"))')}
}`,
  );
  const before = project.snapshot(".git");
  const env = { DATA: project.path("data"), GIT_DIR: project.path(".git") };
  const { told } = against(project, `HEAD src -- node main.js ${env.DATA}`, { env });
  expect(told).toEqual([["kept!!!", "kept!"]]);
  expect([project.read("data/note"), outside.read("shared/note")]).toEqual(["kept", "kept"]);
  expect(project.snapshot(".git")).toEqual(before);
});

test("in an npm workspace, a sibling is the commit's, also for an installed package", () => {
  const manifest = (name: string, rest = {}) =>
    JSON.stringify({ name, version: "1.0.0", type: "module", main: "index.js", ...rest });
  const project = shop({
    "package.json": manifest("all", { workspaces: ["packages/*"] }),
    "packages/tax/package.json": manifest("@shop/tax"),
    "packages/tax/index.js": TAX,
    "packages/app/package.json": manifest("app", { scripts: { test: "node main.js" } }),
    "packages/app/main.js": `import { tax } from "@shop/tax";
import { viaPlugin } from "plugin";
import { place } from "plain";
${tell('[tax("jam"), viaPlugin("jam"), place]')}`,
  });
  expect(project.exec("npm", ["install", "--offline", "--no-audit"]).code).toBe(0);
  const peerDependencies = { "@shop/tax": "*" };
  project.write(
    "node_modules/plugin/package.json",
    manifest("plugin", { peerDependencies, main: "lib/index.js" }),
  );
  project.write(
    "node_modules/plugin/lib/index.js",
    'export { tax as viaPlugin } from "@shop/tax";',
  );
  project.write("node_modules/plain/package.json", manifest("plain"));
  project.write("node_modules/plain/index.js", "export const place = import.meta.dirname;");
  withBug(project, "packages/tax/index.js");
  const { told, all } = against(project, "HEAD ../tax -- npm test", { cwd: "packages/app" });
  const place = project.path("node_modules/plain");
  expect(told).toEqual([
    [2, 2, place],
    [3, 3, place],
  ]);
  expect(all).toContain("packages/tax/index.js:1");
});

test("vitest sees the commit's source, and names the tests that failed there too", () => {
  const project = shop({
    "src/tax.test.js": `import { expect, it } from "vitest";
import { total } from "./tax.js";
it("taxes jam", () => expect(total("jam")).toBe(5));
it("was never right", () => expect(total("tea")).toBe(0));
`,
  });
  fs.symlinkSync(path.join(repository, "node_modules"), project.path("node_modules"), "junction");
  withBug(project);
  const { all, code } = against(project, "HEAD src -- node node_modules/vitest/vitest.mjs run");
  expect(code).toBe(1);
  expect(all).toMatch(/At HEAD the command failed too, in 1 test: was never right\.[^]*tax/);
});

test("the copy's folder is no difference, and both runs get the standard input", () => {
  const source = `import fs from "node:fs";
import os from "node:os";
const echo = (value) => value;
for (const it of [process.cwd(), import.meta.url, os.tmpdir(), fs.readFileSync(0, "utf8")]) echo(it);
`;
  const project = shop({ "src/echo.js": source });
  project.write("src/echo.js", `${source}// no change\n`);
  const { all, code } = against(project, "HEAD src -- node src/echo.js", { input: "tea" });
  expect(code).toBe(0);
  expect(all).toMatch(/passed too\.\nThe runs behaved the same[^\n]*\n$/);
});

test("a trace is moved to the project's folder, in paths and in URLs", async () => {
  const event = (args: string) => `${JSON.stringify({ event: "enter", args })}\n`;
  const project = new Project({ raw: event("/copy/my shop/a.js, file:///copy/my%20shop/a.js") });
  await moveTrace(project.path("raw"), project.path("moved"), [["/copy/my shop", "/shop"]], []);
  expect(project.read("moved")).toBe(event("/shop/a.js, file:///shop/a.js"));
});

test("the output of the earlier run shows if it gave no calls", () => {
  const project = shop();
  project.write("src/tax.js", `${TAX}export const rate = 1;\n`);
  project.write("main.js", `import { rate } from "./src/tax.js";\n${MAIN}`);
  const { err, code } = against(project, "HEAD src -- node main.js");
  expect(code).toBe(0);
  expect(err).toMatch(/at HEAD the command exited with 1 and called no traced function[^]*'rate'/);
});

test("a bad ref, the same source and a missing repository stop it before anything runs", () => {
  const project = shop({ "main.js": tell("1") });
  const refusal = (args: string) => {
    const { code, err, told } = against(project, `${args} -- node main.js`);
    expect([code, told]).toEqual([2, []]);
    return err;
  };
  expect(refusal("nowhere src")).toContain('git knows no commit "nowhere"');
  project.write("src/tax.test.js", "");
  fs.utimesSync(project.path("src/tax.js"), 1, 1);
  expect(refusal("HEAD src")).toContain("nothing in src differs from HEAD");
  expect(refusal("src")).toContain("--against HEAD src");
  project.write("inner/a.js", TAX);
  project.git("init", "-q", "inner");
  expect(refusal("HEAD inner")).toContain("inner is a repository of its own");
  withBug(project);
  expect(refusal("HEAD src --enable nobody")).toContain("matches no function");
  fs.rmSync(project.path(".git"), { recursive: true });
  expect(refusal("HEAD src")).toContain("--against needs git and a repository");
});

test("the copy is private, and Ctrl-C removes it", async () => {
  const scratch = new Project({ told: "", "tmp/.keep": "" });
  const project = shop({ "main.js": `${tell("1")}setInterval(() => {}, 1000);` });
  withBug(project);
  const env = { ...process.env, TOLD: scratch.path("told"), TMPDIR: scratch.path("tmp") };
  const args = [cli, "run", "--against", "HEAD", "src", "--", "node", "main.js"];
  const child = spawn(process.execPath, args, { cwd: project.dir, env, detached: true });
  await expect.poll(() => scratch.read("told"), { timeout: 20_000 }).toBe("1\n");
  const left = () => fs.readdirSync(env.TMPDIR).filter((name) => name !== ".keep");
  expect(left().map((name) => fs.statSync(path.join(env.TMPDIR, name)).mode & 0o777)).toEqual([
    0o700,
  ]);
  process.kill(-child.pid!, "SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect([left(), scratch.read("told")]).toEqual([[], "1\n"]);
});
