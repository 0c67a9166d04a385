import type { TestContext } from "vitest";
import { findNode } from "./find-node.js";

export const NODE_VERSIONS = [22, 24] as const;

/** The path of that Node. Without one the test says that it is skipped, or fails under `CI=true`. */
export function nodeOf(major: (typeof NODE_VERSIONS)[number], { skip, task }: TestContext): string {
  const found: string | undefined = findNode(major);
  if (found) return found;
  const reason = `no Node ${major}; install micromamba, or set NODE_${major} to its path`;
  if (process.env.CI === "true") throw new Error(reason);
  // Not `console`, which some reporters show only for a test that fails.
  process.stderr.write(`Skipped "${task.name}": ${reason}\n`);
  return skip(reason);
}
