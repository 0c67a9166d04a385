import fs from "node:fs";
import path from "node:path";
import { allFilesIn } from "../../../project/files/walk.ts";
import { writeAtomically } from "../../../project/files/write.ts";

/** A binary cache may have a checksum. */
const BUILT = /\.(?:[cm]?js|map|html)$/;
/** Some file systems keep times to two seconds. */
const SLACK_MS = 2000;

/**
 * Blanks the token in what was built from the runtime since `started`, Vite's dependency cache
 * included. The length stays, so that source maps do too.
 */
export function scrubToken(token: string, roots: readonly string[], started: number): void {
  for (const folder of roots.flatMap((root) => [root, path.join(root, "node_modules/.vite")])) {
    for (const file of allFilesIn(folder)) {
      try {
        if (!BUILT.test(file) || fs.statSync(file).mtimeMs < started - SLACK_MS) continue;
        const bytes = fs.readFileSync(file);
        if (!bytes.includes(token)) continue;
        const text = bytes.toString("latin1").replaceAll(token, "0".repeat(token.length));
        writeAtomically(fs.realpathSync(file), Buffer.from(text, "latin1"), bytes);
      } catch {
        // The token is of no use any more, so a file that cannot be changed does no harm.
      }
    }
  }
}
