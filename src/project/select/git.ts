// Only plumbing commands, whose output no user's config changes.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { WITHOUT_REPOSITORY } from "../files/gitignore.ts";
import { realPath, shownPath } from "../files/paths.ts";
import { describeError } from "../files/system-errors.ts";

export interface Difference {
  path: string;
  /** The id of the earlier content. A new or untracked file has none. */
  blob?: string;
  /** The earlier mode, as in `100755`. */
  mode?: string;
  deleted?: boolean;
}

export interface IndexEntry {
  /** From the top of the repository. */
  name: string;
  mode: string;
  blob: string;
  hasConflict: boolean;
}

/** In a hook, these lead git to the hook's repository from any folder. */
export const REPOSITORY_VARIABLES =
  /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/;

export class Repository {
  readonly root: string;
  readonly #env: NodeJS.ProcessEnv;
  readonly #whoNeeds: string;

  /** In a hook, git's variables describe the current repository and would mislead another. */
  constructor(folder: string, isCurrent: boolean, whoNeeds = "--changed and --since need") {
    this.#whoNeeds = whoNeeds;
    this.#env = isCurrent ? process.env : { ...process.env, ...WITHOUT_REPOSITORY };
    this.root = folder;
    this.root = realPath(String(this.#git(["rev-parse", "--show-toplevel"])).replace(/\n$/, ""));
  }

  /** The commit that a submodule was at, if it was one then. */
  commitOfSubmodule(folder: string, ref: string | undefined): string | undefined {
    const entry = this.#git(["ls-tree", this.#baseOf(ref), "--", shownPath(folder, this.root)]);
    return /^160000 commit (\w+)/.exec(String(entry))?.[1];
  }

  /** The files that may differ between a commit (by default, HEAD) and the working tree or index. */
  differences(ref: string | undefined, staged: boolean): Difference[] {
    const base = this.#baseOf(ref);
    const cached = staged ? ["--cached"] : [];
    const raw = this.#git(["diff-index", "-z", ...cached, "--ignore-submodules", base, "--"]);
    // :100644 100644 <old id> <new id> M␀<path>␀
    const records = String(raw).matchAll(/:(\d+) \d+ (\w+) \w+ (\w)\0([^\0]+)\0/g);
    const tracked = [...records].map(([, mode, id, status, file]) => ({
      path: path.join(this.root, file),
      blob: /^0+$/.test(id) ? undefined : id,
      mode,
      deleted: status === "D",
    }));
    if (staged) return tracked;
    const others = this.#git(["ls-files", "-z", "--others", "--exclude-standard"]);
    const untracked = String(others).split("\0").filter(Boolean);
    return [...tracked, ...untracked.map((file) => ({ path: path.join(this.root, file) }))];
  }

  /** What a commit would hold, which leaves out the files of `git add --intent-to-add`. */
  index(): IndexEntry[] {
    const added = ["diff-files", "-z", "--name-only", "--diff-filter=A", "--ignore-submodules"];
    const intended = new Set(String(this.#git(added)).split("\0"));
    // <mode> <id> <stage>⇥<path>␀
    const records = String(this.#git(["ls-files", "-z", "--stage"])).matchAll(
      /(\d+) (\w+) (\d)\t([^\0]+)\0/g,
    );
    return [...records]
      .map(([, mode, blob, stage, name]) => ({ name, mode, blob, hasConflict: stage !== "0" }))
      .filter(({ name }) => !intended.has(name));
  }

  /** The variables under which git takes another folder for this repository's working tree. */
  variablesFor(workTree: string): NodeJS.ProcessEnv {
    const pathFrom = (...args: string[]): string =>
      path.resolve(this.root, String(this.#git(["rev-parse", ...args])).replace(/\n$/, ""));
    return {
      GIT_DIR: pathFrom("--git-dir"),
      GIT_INDEX_FILE: pathFrom("--git-path", "index"),
      GIT_WORK_TREE: workTree,
    };
  }

  /** The ignored files, with a folder in place of all that it holds. */
  ignored(): string[] {
    const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
    const names = String(this.#git(args)).split("\0").filter(Boolean);
    return names.map((name) => path.resolve(this.root, name));
  }

  /** Makes a repository without files that reads this one's commits, and has no way to change it. */
  shareWith(folder: string): void {
    const env = Object.fromEntries(
      Object.entries(this.#env).filter(([name]) => !REPOSITORY_VARIABLES.test(name)),
    );
    const git = (cwd: string, ...args: string[]): boolean =>
      spawnSync("git", args, { cwd, env, stdio: "ignore" }).status === 0;
    const how = ["--shared", "--no-checkout", "--template=", "--origin=origin"];
    if (git(this.root, "clone", ...how, "--", this.root, folder)) {
      git(folder, "config", "--remove-section", "remote.origin");
      git(folder, "read-tree", "HEAD");
    } else git(path.dirname(folder), "init", "--template=", "--", folder);
  }

  contents(blobs: readonly string[]): Buffer[] {
    const output = this.#git(["cat-file", "--batch"], blobs.map((id) => `${id}\n`).join(""));
    let at = 0;
    return blobs.map((id) => {
      // <id> blob <size>⏎<content>⏎
      const start = output.indexOf("\n", at) + 1;
      const size = Number(output.toString("latin1", at, start).split(" ")[2]);
      if (Number.isNaN(size)) throw new UsageError(`git: the object ${id} is missing`);
      at = start + size + 1;
      return output.subarray(start, start + size);
    });
  }

  #baseOf(ref: string | undefined): string {
    // In two steps, since a suffix would become part of the pattern in `:/fix`.
    const id = this.#resolve(ref ?? "HEAD");
    const commit = id && this.#resolve(`${id}^{commit}`);
    if (commit) return commit;
    if (ref !== undefined) throw new UsageError(`git knows no commit "${ref}" in ${this.root}`);
    // Before the first commit every file is new.
    return String(this.#git(["hash-object", "-t", "tree", "--stdin"])).trim();
  }

  #resolve(name: string): string | undefined {
    if (name.startsWith("-")) return undefined;
    const args = ["rev-parse", "--verify", "--quiet", name];
    const { status, stdout } = spawnSync("git", args, { cwd: this.root, env: this.#env });
    return status === 0 ? /^\w+/.exec(String(stdout))?.[0] : undefined;
  }

  #git(args: string[], input = ""): Buffer {
    const how = { cwd: this.root, env: this.#env, input, maxBuffer: Infinity };
    const { error, status, stdout, stderr } = spawnSync("git", args, how);
    if (status === 0) return stdout;
    const isMissing = (error as NodeJS.ErrnoException | undefined)?.code === "ENOENT";
    const said = String(stderr ?? "").replace(/^fatal: /, "");
    const cause = isMissing ? "git is not on the PATH" : said.trim() || describeError(error);
    throw new UsageError(`${this.#whoNeeds} git and a repository: ${cause}`);
  }
}
