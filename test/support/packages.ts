import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Project } from "./project.ts";

/** The packages that the script `installer` puts into `folder`. */
export function packagesIn(folder: string, installer: string) {
  function installed(file = "") {
    if (!fs.existsSync(path.join(folder, "installed"))) {
      throw new Error(`Packages are missing. Run: node ${installer}`);
    }
    return path.join(folder, "node_modules", file);
  }
  return {
    installed,
    load: (name: string) => createRequire(installed())(name),
    /** Gives a project these as its `node_modules`, in place of this repository's. */
    link(project: Project) {
      fs.unlinkSync(project.path("node_modules"));
      fs.symlinkSync(installed(), project.path("node_modules"), "junction");
    },
  };
}
