// The main job through the built CLI, with nothing but Node. It is what CI runs on Windows and
// macOS, since the other tests need programs and signals that only Linux is sure to have.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";

const cli = path.join(import.meta.dirname, "../../dist/cli.cjs");
const KEPT = path.join("src", "größe", "a.js");
const fn = (name) => `export function ${name}(a) {\r\n  return a;\r\n}\r\n${name}("µ");\r\n`;
const FILES = {
  "package.json": '{ "type": "module" }',
  [KEPT]: fn("kept"),
  [path.join("src", "old", "b.js")]: fn("left"),
};

/** Gives a function that runs fnwrap in a new project, which must be as it was when the test ends. */
function project(context) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-smoke-"));
  for (const [name, text] of Object.entries(FILES)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  context.after(() => {
    const entries = fs.readdirSync(folder, { recursive: true });
    const files = entries.filter((name) => /\.(?:js|json|tmp)$/.test(name));
    const read = (name) => [name, fs.readFileSync(path.join(folder, name), "utf8")];
    assert.deepEqual(Object.fromEntries(files.map(read)), FILES);
    fs.rmSync(folder, { recursive: true, maxRetries: 3 });
  });
  const fnwrap = (args, { code = 0, cwd = folder, ...options } = {}) => {
    const result = spawnSync(process.execPath, [cli, ...args], {
      cwd,
      encoding: "utf8",
      ...options,
    });
    assert.equal(result.status, code, result.stderr);
    return result;
  };
  return { folder, fnwrap };
}

test("run traces a command, and show reads its trace", (context) => {
  const { fnwrap } = project(context);
  const run = ["run", "src", "--", process.execPath, KEPT];
  assert.match(fnwrap(run).stderr, /Entering kept\(a = "µ"\)/);
  fnwrap(run, { env: { ...process.env, FNWRAP_OUT: "t.jsonl" } });
  assert.match(fnwrap(["show", "t.jsonl"]).stdout, /Entering kept.*src\/größe\/a\.js:1/);
});

test("globs and --ignore take the platform's separator", (context) => {
  const { fnwrap } = project(context);
  const [all, old] = [path.join("src", "**", "*.js"), path.join("src", "old", "*.js")];
  const { files } = JSON.parse(fnwrap(["add-trace", all, "--ignore", old, "--json"]).stdout);
  assert.deepEqual(
    files.flatMap((file) => file.functions),
    ["kept"],
  );
  fnwrap(["unwrap"]);
});

test("a patch has the project's paths, also when its folder is reached by another name", (context) => {
  const { folder, fnwrap } = project(context);
  const isWindows = process.platform === "win32";
  const alias = isWindows ? "Q:" : `${folder}-link`;
  if (isWindows) spawnSync("subst", [alias, folder]);
  else fs.symlinkSync(folder, alias);
  try {
    if (!fs.existsSync(alias + path.sep)) return context.skip("subst made no drive");
    const { stdout } = fnwrap(["add-trace", "src", "--dry"], { code: 1, cwd: alias + path.sep });
    assert.match(stdout, /^--- a\/src\/old\/b\.js$/m);
  } finally {
    if (isWindows) spawnSync("subst", [alias, "/d"]);
    else fs.unlinkSync(alias);
  }
});
