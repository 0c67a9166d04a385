import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/**
 * Installs the packages that `source` lists into `folder`, unless they are there already. To change
 * them, run `npm install --package-lock-only --save-dev <name>` in `source`.
 */
export function installPackages(source, folder, what) {
  const lock = fs.readFileSync(path.join(source, "package-lock.json"), "utf8");
  // Written last, so that an interrupted install is done again.
  const stamp = path.join(folder, "installed");
  const wanted = `${process.platform} ${process.arch}\n${lock}`;
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === wanted) return;

  console.error(`Installing ${what}`);
  fs.rmSync(stamp, { force: true });
  fs.mkdirSync(folder, { recursive: true });
  for (const file of ["package.json", "package-lock.json", ".npmrc"]) {
    fs.copyFileSync(path.join(source, file), path.join(folder, file));
  }
  // No install script is needed: native programs come in their platform packages.
  const flags = "--include=dev --include=optional --ignore-scripts --prefer-offline";
  execSync(`npm ci ${flags} --no-audit --no-fund`, { cwd: folder, stdio: "inherit" });
  fs.writeFileSync(stamp, wanted);
}
