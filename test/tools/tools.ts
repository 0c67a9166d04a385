import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packagesIn } from "../support/packages.ts";
import { toolsFolder } from "./folder.js";

const { installed, load, link } = packagesIn(toolsFolder, "test/tools/install.js");
export { link as linkTools, load as requireTool };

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
