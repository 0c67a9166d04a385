import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isNeverEntered, isSourceFile, passesDependencies } from "../files/kinds.ts";
import { entriesOf, isInside, realPath, realPathIfAny, statOf, upFrom } from "../files/paths.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * A temporary copy of what the compiler reads under one folder. All around that folder is linked,
 * so that `extends` and packages are found as they are in the project.
 */
export class Mirror {
  /** For files that have no counterpart in the project. */
  readonly scratch = realPath(fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-typecheck-")));
  readonly #top = path.join(this.scratch, "copy");
  readonly #stop = new AbortController();
  /** Ends the programs that work in the copy. */
  readonly signal = this.#stop.signal;
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
    for (const signal of SIGNALS) process.on(signal, this.#interrupt);
  }

  fill(): void {
    this.#copy(this.#root);
    for (const folder of [...upFrom(this.#root)].slice(1)) {
      for (const { name } of entriesOf(folder)) {
        const file = path.join(folder, name);
        if (name === "node_modules") this.#linkPackages(file);
        else if (!isInside(this.#root, file)) this.#link(file);
      }
    }
  }

  pathOf(file: string): string {
    return path.join(this.#top, path.relative(path.parse(file).root, file));
  }

  /** The reverse of `pathOf`. A path outside the copy stays as it is. */
  originalOf(file: string): string {
    if (!isInside(file, this.#top)) return file;
    return path.join(path.parse(this.#root).root, path.relative(this.#top, file));
  }

  /** Whether what is written at this path stays in the copy, rather than leaving by a link. */
  holds(file: string): boolean {
    return isInside(realPath([...upFrom(file)].find(statOf)!), this.#top);
  }

  write(file: string, bytes: Buffer): void {
    // The copy has the file's mode, which may be read-only.
    fs.rmSync(this.pathOf(file), { force: true });
    fs.writeFileSync(this.pathOf(file), bytes);
  }

  remove(): void {
    this.#stop.abort();
    fs.rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 });
    for (const signal of SIGNALS) process.off(signal, this.#interrupt);
  }

  readonly #interrupt = (signal: NodeJS.Signals): void => {
    this.remove();
    process.kill(process.pid, signal);
  };

  #copy(folder: string): void {
    fs.mkdirSync(this.pathOf(folder), { recursive: true });
    for (const entry of entriesOf(folder)) {
      const file = path.join(folder, entry.name);
      if (entry.name === "node_modules") this.#linkPackages(file);
      else if (isNeverEntered(entry.name) || file === this.scratch) continue;
      else if (entry.isSymbolicLink()) this.#link(file);
      else if (entry.isDirectory()) this.#copy(file);
      else if (entry.isFile() && (isSourceFile(file) || file.endsWith(".json"))) {
        fs.copyFileSync(file, this.pathOf(file), fs.constants.COPYFILE_FICLONE);
      }
    }
  }

  /** One by one, because a workspace's own packages must lead into the copy. */
  #linkPackages(folder: string): void {
    fs.mkdirSync(this.pathOf(folder), { recursive: true });
    for (const { name } of entriesOf(folder)) {
      if (name.startsWith("@")) this.#linkPackages(path.join(folder, name));
      else this.#link(path.join(folder, name));
    }
  }

  #link(file: string): void {
    const stats = statOf(file);
    const real = realPathIfAny(file);
    if (!stats || !real) return;
    const isCopied = isInside(real, this.#root) && !passesDependencies(real, this.#root);
    // Windows lets only some users link to a file.
    if (process.platform === "win32" && !stats.isDirectory()) {
      if (isSourceFile(file) || file.endsWith(".json")) fs.copyFileSync(file, this.pathOf(file));
    } else fs.symlinkSync(isCopied ? this.pathOf(real) : real, this.pathOf(file), "junction");
  }
}
