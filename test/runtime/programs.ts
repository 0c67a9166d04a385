import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll } from "vitest";
import { buildRuntime } from "../../scripts/build-runtime.js";

export const modules = fileURLToPath(new URL("../../node_modules", import.meta.url));

export const lines = (text) => (text === "" ? [] : text.replace(/\n$/, "").split("\n"));

/** Builds the runtime into a scratch folder, where programs import it as wrapped code would. */
export function usePrograms() {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-runtime-"));
  const at = (name) => path.join(dir, name);
  const read = (name) => fs.readFileSync(at(name), "utf8");
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
  };
  beforeAll(async () => {
    await buildRuntime(dir);
    write("package.json", '{ "type": "module" }');
    fs.symlinkSync(modules, at("node_modules"), "junction");
  });
  afterAll(() => fs.rmSync(dir, { recursive: true }));

  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("FNWRAP"));
  const exec = (command, args, { env = {}, input = "" } = {}) => {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: dir,
      env: { ...Object.fromEntries(inherited), ...env },
      input,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    return { status, out: lines(stdout), err: lines(stderr) };
  };
  const node = (args, options) => exec(process.execPath, args, options);
  const save = (source) =>
    write("main.js", `import * as fnwrap from "./runtime/index.js";\n${source}`);
  const run = (source, options) => (save(source), node(["main.js"], options));
  return { at, read, write, exec, node, save, run };
}
