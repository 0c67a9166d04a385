import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** Those that run TypeScript themselves, each from the first release that does so without a flag. */
export const NODES = { 22: "22.18", 24: "24.0" };

const cache = path.join(import.meta.dirname, "../../node_modules/.fnwrap-test-nodes");

/** The program that `NODE_22` or `NODE_24` names, this Node if it fits, or one from conda-forge. */
export function findNode(major) {
  const named = process.env[`NODE_${major}`];
  if (named) return named;
  const [ownMajor, ownMinor] = process.versions.node.split(".").map(Number);
  if (ownMajor === major && ownMinor >= Number(NODES[major].split(".")[1])) return process.execPath;
  const program = path.join(cache, String(major), "bin/node");
  return fs.existsSync(program) || install(major) ? program : undefined;
}

/** Into a folder of its own first, since test files run at the same time. */
function install(major) {
  if (spawnSync("micromamba", ["--version"]).status !== 0) return false;
  fs.mkdirSync(cache, { recursive: true });
  const draft = path.join(cache, `${major}-${process.pid}`);
  const wanted = `nodejs>=${NODES[major]},<${major + 1}`;
  const args = ["create", "-qy", "-p", draft, "--override-channels", "-c", "conda-forge", wanted];
  const { status, stderr } = spawnSync("micromamba", args);
  if (status !== 0) throw new Error(`micromamba could not install ${wanted}:\n${stderr}`);
  try {
    fs.renameSync(draft, path.join(cache, String(major)));
  } catch (error) {
    if (error.code !== "ENOTEMPTY") throw error;
    fs.rmSync(draft, { recursive: true });
  }
  return true;
}
