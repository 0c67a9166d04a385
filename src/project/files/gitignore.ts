// What git ignores. Inside a repository git is asked, since its answer depends on the index and on
// settings. Elsewhere, and where git cannot be run, the .gitignore files are read.
import ignore, { type Ignore } from "ignore";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { remember } from "../remember.ts";
import { gitRootOf } from "../settings/package.ts";
import { isInside, shownPath, textOf, upFrom } from "./paths.ts";

/** In a hook, these describe one repository and would mislead another. */
export const WITHOUT_REPOSITORY = {
  GIT_DIR: undefined,
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
};

const OPTIONS = { ignorecase: false, allowRelativePaths: true };

/** Remembers its answers, so make a new one after files may have come or gone. */
export class IgnoredFiles {
  readonly #byGit = new Map<string, Set<string> | undefined>();
  readonly #lists = new Map<string, List[]>();

  /** Whether a folder, or one above it, is ignored. Without a repository, `root` is the top. */
  hasFolder(folder: string, root: string): boolean {
    const top = gitRootOf(folder) ?? root;
    const steps = [...upFrom(folder)].filter((step) => step !== top && isInside(step, top));
    return steps.some((step) => this.has(step, true, root));
  }

  hasFile(file: string, root: string): boolean {
    return this.hasFolder(path.dirname(file), root) || this.has(file, false, root);
  }

  /** Takes it that no folder above the path is ignored. */
  has(file: string, isFolder: boolean, root: string): boolean {
    const repository = gitRootOf(path.dirname(file));
    const listed = repository && remember(this.#byGit, repository, () => askGit(repository));
    // On macOS, git composes the accents that the disk may not.
    if (listed) return listed.has(file.normalize());
    return this.#matches(file, isFolder, repository ?? root);
  }

  #matches(file: string, isFolder: boolean, top: string): boolean {
    for (const { folder, patterns } of this.#listsFor(path.dirname(file), top)) {
      const verdict = verdictOn(shownPath(file, folder), isFolder, patterns);
      if (verdict.ignored || verdict.unignored) return verdict.ignored;
    }
    return false;
  }

  /** The lists of patterns that reach into a folder, the nearest first. */
  #listsFor(folder: string, top: string): List[] {
    return remember(this.#lists, `${top}\0${folder}`, () => {
      const own = isInside(folder, top) ? listIn(folder, ".gitignore") : [];
      const isTop = folder === top || !isInside(folder, top);
      const above = isTop
        ? listIn(top, ".git/info/exclude")
        : this.#listsFor(path.dirname(folder), top);
      return [...own, ...above];
    });
  }
}

interface List {
  folder: string;
  patterns: Ignore;
}

function listIn(folder: string, name: string): List[] {
  const text = textOf(path.join(folder, name));
  return text ? [{ folder, patterns: ignore(OPTIONS).add(text) }] : [];
}

/** On the entry alone: a folder above it that these patterns ignore was taken back by a nearer `!`. */
function verdictOn(entry: string, isFolder: boolean, patterns: Ignore): ReturnType<Ignore["test"]> {
  const above = path.posix.dirname(entry);
  const tested = isFolder ? `${entry}/` : entry;
  if (above === "." || !patterns.ignores(`${above}/`)) return patterns.test(tested);
  // !/*/   !/*/*/   …
  const levels = above.split("/").map((_, depth) => `!/${"*/".repeat(depth + 1)}`);
  return ignore(OPTIONS).add(patterns).add(levels).test(tested);
}

/** The ignored files, with a folder in place of all that it holds. A tracked file is never one. */
function askGit(repository: string): Set<string> | undefined {
  // The copy that `--staged` makes has no repository of its own.
  const isDescribed = process.env.GIT_WORK_TREE === repository;
  const env = isDescribed ? process.env : { ...process.env, ...WITHOUT_REPOSITORY };
  const list = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  // Only looking at a repository must not start a program that its config names.
  const args = ["-c", "core.fsmonitor=", ...list];
  const { status, stdout } = spawnSync("git", args, { cwd: repository, env, maxBuffer: Infinity });
  if (status !== 0) return undefined;
  const names = String(stdout).split("\0").filter(Boolean);
  return new Set(names.map((name) => path.resolve(repository, name).normalize()));
}
