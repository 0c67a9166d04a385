import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Project } from "../support/project.ts";
import { toolsFolder } from "./folder.js";

function installed(file = "") {
  if (!fs.existsSync(path.join(toolsFolder, "installed"))) {
    throw new Error("The test tools are not installed. Run: node test/tools/install.js");
  }
  return path.join(toolsFolder, "node_modules", file);
}

export function requireTool(name: string) {
  return createRequire(installed())(name);
}

/** Gives a project the tools as its `node_modules`, in place of this repository's. */
export function linkTools(project: Project) {
  fs.unlinkSync(project.path("node_modules"));
  fs.symlinkSync(installed(), project.path("node_modules"), "junction");
}

/** npm may install several builds for one platform, of which not all run on this machine. */
function executable(scope: string, file: string) {
  const found = fs
    .readdirSync(installed(scope))
    .map((build) => installed(path.join(scope, build, file)))
    .find((candidate) => spawnSync(candidate, ["--version"]).status === 0);
  if (!found) throw new Error(`No build in ${installed(scope)} runs on this machine`);
  return found;
}

export const bun = () => executable("@oven", "bin/bun");
export const deno = () => executable("@deno", "deno");
