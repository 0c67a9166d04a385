import { shownPath } from "../../project/files/paths.ts";
import type { Outcome } from "../../project/result.ts";

export function toJson(outcome: Outcome, cwd: string): string {
  const files = outcome.files.map(
    ({ path, changed, functions, unwrapped, skipped, error, leftOut }) => ({
      path: shownPath(path, cwd),
      changed,
      functions,
      unwrapped,
      skipped,
      error,
      leftOut,
    }),
  );
  const runtimes = outcome.runtimes.map(({ path, action }) => ({
    path: shownPath(path, cwd),
    action,
  }));
  return `${JSON.stringify({ files, runtimes })}\n`;
}
