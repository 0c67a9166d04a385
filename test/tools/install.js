// Installs this folder's packages, unless they are there already. To change them, run
// `npm install --package-lock-only --save-dev <name>` here.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { findNode, NODES } from "../support/find-node.js";
import { toolsFolder } from "./folder.js";

const lock = fs.readFileSync(path.join(import.meta.dirname, "package-lock.json"), "utf8");
// Written last, so that an interrupted install is done again.
const stamp = path.join(toolsFolder, "installed");
const wanted = `${process.platform} ${process.arch}\n${lock}`;

if (!fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== wanted) {
  console.error("Installing the test tools (Bun, Deno, Jest, Vite and others)");
  fs.rmSync(stamp, { force: true });
  fs.mkdirSync(toolsFolder, { recursive: true });
  for (const file of ["package.json", "package-lock.json", ".npmrc"]) {
    fs.copyFileSync(path.join(import.meta.dirname, file), path.join(toolsFolder, file));
  }
  // No install script is needed: the tests run Bun and Deno from their platform packages.
  const flags = "--include=dev --include=optional --ignore-scripts --prefer-offline";
  execSync(`npm ci ${flags} --no-audit --no-fund`, { cwd: toolsFolder, stdio: "inherit" });
  fs.writeFileSync(stamp, wanted);
}

// Now, and not within some test's time limit.
for (const major of Object.keys(NODES)) findNode(Number(major));
