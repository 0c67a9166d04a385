// `git stash` or `git commit` during a run saves its wrappers, where restoring cannot reach them.
import { spawnSync } from "node:child_process";
import { gitRootOf } from "../../project/settings/package.ts";

const WARNINGS = {
  "refs/stash":
    "A stash made during the run holds its wrappers, whose runtime is gone. " +
    "After git stash pop, run: npx fnwrap unwrap --only trace",
  HEAD:
    "A commit made during the run holds its wrappers. The files are restored, so commit them again; " +
    "in any other checkout of it, run: npx fnwrap unwrap --only trace",
};

/** Returns a function that gives a warning for each place that has taken in the run's wrappers since. */
export function watchGit(folder: string, run: string): () => string[] {
  if (!gitRootOf(folder)) return () => [];
  const git = (...args: string[]): string =>
    String(spawnSync("git", args, { cwd: folder }).stdout ?? "").trim();
  const idOf = (ref: string): string => git("rev-parse", "--quiet", "--verify", ref);
  const watched = Object.entries(WARNINGS).map(([ref, text]) => ({ ref, text, was: idOf(ref) }));
  return () =>
    watched.flatMap(({ ref, text, was }) => {
      const now = idOf(ref);
      return now && now !== was && git("grep", "-lF", "-e", run, now) ? text : [];
    });
}
