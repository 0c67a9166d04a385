import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { exec } from "./exec.js";

/** Code in the cache is run, and anyone can create a folder of this name before we do. */
function cacheFolder() {
  const { uid } = os.userInfo();
  const folder = path.join(fs.realpathSync(os.tmpdir()), `fnwrap-corpus-${uid}`);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (uid >= 0 && fs.lstatSync(folder).uid !== uid) {
    throw new Error(`${folder} belongs to another user; set TMPDIR to a folder of your own`);
  }
  return folder;
}

export const nameOf = (spec) => spec.slice(0, spec.lastIndexOf("@"));

/** Installs under another name first, so that an interrupted install is never taken as whole. */
function install(specs) {
  const digest = createHash("sha256").update(specs.join(" ")).digest("hex").slice(0, 8);
  const home = path.join(cacheFolder(), `${specs[0].replace("/", "+")}-${digest}`);
  if (fs.existsSync(home)) return home;
  const staging = fs.mkdtempSync(`${home}-`);
  try {
    fs.writeFileSync(path.join(staging, "package.json"), "{}\n");
    const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefix", staging];
    exec("npm", ["install", ...flags, ...specs], { cwd: staging });
    if (!fs.existsSync(home)) fs.renameSync(staging, home);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
  return home;
}

/**
 * Returns a new folder with the files of `spec` ("zod@4.1.12"), which the caller may change and
 * should remove. Its dependencies and `extras` resolve from there. Only the first call downloads.
 */
export function fetchPackage(spec, extras = []) {
  const home = install([spec, ...extras]);
  const copy = fs.mkdtempSync(path.join(home, "copy-"));
  fs.cpSync(path.join(home, "node_modules", nameOf(spec)), copy, { recursive: true });
  return copy;
}
