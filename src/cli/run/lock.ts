import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { errorCode } from "../../runtime/core/descriptors.ts";
import { gitRootOf } from "../../project/settings/package.ts";

const RETRY_MS = 25;
/** After this long, the owner's process id may have gone to another program. */
const STALE_MS = 120_000;

/** Lets one run at a time rewrite a project, so that none writes back what another took off. */
export async function withLock<Result>(root: string, work: () => Promise<Result>): Promise<Result> {
  const project = createHash("sha256").update(gitRootOf(root) ?? root);
  const file = path.join(os.tmpdir(), `fnwrap-${project.digest("hex").slice(0, 16)}.lock`);
  const isHeld = await acquire(file);
  try {
    return await work();
  } finally {
    if (isHeld) fs.rmSync(file, { force: true });
  }
}

/** A lock that cannot be written is no reason to leave files wrapped. */
async function acquire(file: string): Promise<boolean> {
  for (;;) {
    try {
      fs.writeFileSync(file, String(process.pid), { flag: "wx" });
      return true;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") return false;
    }
    try {
      await setTimeout(RETRY_MS);
      if (isStale(file)) fs.unlinkSync(file);
    } catch (error) {
      if (errorCode(error) !== "ENOENT") return false;
    }
  }
}

function isStale(file: string): boolean {
  if (Date.now() - fs.lstatSync(file).mtimeMs > STALE_MS) return true;
  const owner = Number(fs.readFileSync(file, "utf8"));
  try {
    // The file is empty for a moment.
    if (owner > 0) process.kill(owner, 0);
    return false;
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}
