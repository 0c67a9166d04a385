// A copy of a project in which a command can run. No link in it leads to the project's own files.
import fs from "node:fs";
import path from "node:path";
import { entriesOf, isInside, realPath, statOf, upFrom } from "../files/paths.ts";
import { dependentsOfWorkspace } from "./dependents.ts";

/** What tools remember of today's source, some of it only by a file's name and time. */
const CACHES = /^\.(?:cache|tmp|turbo|nx|parcel-cache|jest-cache|vite(?:st|-temp)?|nyc_output)$/;
const HISTORY = /^\.(?:git|hg|svn|jj)$/;
/** For one ignored file or folder, or one behind a link that leaves the project. */
const MAX_MEGABYTES = 500;
/** What it costs to create a file, as the bytes that could be copied in that time. */
const BYTES_PER_FILE = 4096;

export class Copy {
  /** Too large or unreadable. */
  readonly leftOut: string[] = [];
  readonly #modules: [from: string, to: string][] = [];
  /** The real folders outside the project that links led to, and their copies. */
  readonly #outside = new Map<string, string>();
  readonly source: string;
  readonly root: string;
  readonly #ignored: ReadonlySet<string>;

  constructor(source: string, root: string, ignored: ReadonlySet<string>) {
    this.source = source;
    this.root = root;
    this.#ignored = ignored;
  }

  pathOf(file: string): string {
    return path.join(this.root, path.relative(this.source, file));
  }

  /** Pauses at each folder, so that the caller can stop. */
  *make(): Generator<void> {
    yield* this.#folder(this.source, this.root);
    const folders = this.#modules.map(([from]) => from);
    const dependents = dependentsOfWorkspace(folders, this.source);
    const opened = new Set([...dependents].flatMap((folder) => [...upFrom(folder)]));
    const above = [...upFrom(path.dirname(this.source))]
      .map((folder) => path.join(folder, "node_modules"))
      .find((folder) => fs.existsSync(folder));
    if (above) this.#modules.push([realPath(above), path.join(this.root, "../node_modules")]);
    for (const [from, to] of this.#modules) {
      yield* this.#packages(from, to, (folder) =>
        dependents.has(folder) ? "copy" : opened.has(folder) ? "open" : undefined,
      );
    }
  }

  /** Makes at `to` what stands for a link at `from` with this text. */
  *link(from: string, text: string, to: string): Generator<void> {
    const target = targetOf(from, text);
    const copied = [...this.#outside].find(([folder]) => isInside(target, folder));
    if (isInside(target, this.source)) symlink(this.pathOf(target), to, target);
    else if (isInside(this.source, target)) symlink(path.dirname(this.root), to, target);
    else if (copied) symlink(path.join(copied[1], path.relative(copied[0], target)), to, target);
    else if (target.split(path.sep).includes("node_modules")) symlink(target, to, target);
    else if (isTooLarge(target)) this.leftOut.push(from);
    else if (statOf(target)?.isFile()) this.#file(target, to);
    else if (statOf(target)?.isDirectory()) {
      this.#outside.set(target, to);
      yield* this.#folder(target, to);
    }
  }

  *#folder(folder: string, copy: string): Generator<void> {
    yield;
    fs.mkdirSync(copy, { recursive: true });
    for (const entry of entriesOf(folder)) {
      const [from, to] = [path.join(folder, entry.name), path.join(copy, entry.name)];
      const isIgnored = this.#ignored.has(from);
      // The temporary folder may be inside the project.
      if (HISTORY.test(entry.name) || from === path.dirname(this.root)) continue;
      if (isIgnored && isCache(from)) continue;
      if (entry.name === "node_modules" && statOf(from)?.isDirectory())
        this.#modules.push([realPath(from), to]);
      else if (entry.isSymbolicLink()) yield* this.link(from, fs.readlinkSync(from), to);
      else if (isIgnored && entry.name !== ".yarn" && isTooLarge(from)) this.leftOut.push(from);
      else if (entry.isDirectory()) yield* this.#folder(from, to);
      else if (entry.isFile()) this.#file(from, to);
    }
  }

  /** A folder of its own with a link for each package, so that caches and siblings can differ. */
  *#packages(
    folder: string,
    copy: string,
    needs: (folder: string) => "copy" | "open" | undefined,
  ): Generator<void> {
    yield;
    fs.mkdirSync(copy, { recursive: true });
    for (const entry of entriesOf(folder)) {
      const [from, to] = [path.join(folder, entry.name), path.join(copy, entry.name)];
      if (CACHES.test(entry.name)) continue;
      if (entry.isSymbolicLink()) {
        const target = targetOf(from, fs.readlinkSync(from));
        symlink(isInside(target, this.source) ? this.pathOf(target) : target, to, target);
      } else if (entry.isFile()) this.#file(from, to);
      else if (needs(from) === "copy") yield* this.#folder(from, to);
      else if (needs(from) || /^(?:@|\.bin$)/.test(entry.name))
        yield* this.#packages(from, to, needs);
      else symlink(from, to, from);
    }
  }

  /** With its time, by which `make` and `tsc --build` know what to build again. */
  #file(from: string, to: string): void {
    try {
      const { atime, mtime } = fs.statSync(from);
      fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
      fs.utimesSync(to, atime, mtime);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EACCES" || code === "EBUSY") this.leftOut.push(from);
      else if (code !== "ENOENT") throw error;
    }
  }
}

function targetOf(link: string, text: string): string {
  const target = path.resolve(path.dirname(link), text);
  return statOf(target) ? realPath(target) : target;
}

/** Windows lets anyone make a junction, but few a link to a file. */
function symlink(target: string, link: string, original: string): void {
  if (process.platform === "win32" && statOf(original)?.isFile()) fs.copyFileSync(original, link);
  else fs.symlinkSync(target, link, "junction");
}

function isCache(file: string): boolean {
  return CACHES.test(path.basename(file));
}

function isTooLarge(start: string): boolean {
  let left = MAX_MEGABYTES * 1e6;
  const pending = [start];
  for (let file; left > 0 && (file = pending.pop());) {
    left -= BYTES_PER_FILE + (statOf(file)?.size ?? 0);
    for (const entry of entriesOf(file)) {
      if (entry.isSymbolicLink() || entry.name === "node_modules") continue;
      pending.push(path.join(file, entry.name));
    }
  }
  return left <= 0;
}
