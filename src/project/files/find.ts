import path from "node:path";
import { isComponent, UsageError } from "../../engine/index.ts";
import { isGeneratedRuntime } from "../generated/runtime-file.ts";
import type { Target } from "../target.ts";
import { IgnoredFiles } from "./gitignore.ts";
import { isSourceFile, isTemporaryFile, isYarnLoader } from "./kinds.ts";
import { isFile, realPath, statOf } from "./paths.ts";
import { type Reached, walk } from "./walk.ts";

export interface Search {
  cwd: string;
  paths: readonly string[];
  /** From another program, whose list may name deleted files, as `git diff --name-only` does. */
  listed: readonly string[];
  ignore: readonly string[];
}

export interface Found {
  targets: Target[];
  /** Generated runtimes and temporary files. */
  leftovers: string[];
  /** What a folder, a glob or a list held, and was not taken. */
  unread?: Unread[];
}

export interface Unread {
  path: string;
  why: "ignored" | "ignored-folder" | "missing" | "not-source";
}

/** Turns files, folders, globs and `file.ts:42` into targets, each real file once. */
export async function findFiles({ cwd, paths, listed, ignore }: Search): Promise<Found> {
  const isNegated = (text: string): boolean => text[0] === "!" && !statOf(path.resolve(cwd, text));
  const ignored = [...ignore, ...paths.filter(isNegated).map((text) => text.slice(1))];
  const isExcluded =
    ignored.length > 0 ? (await import("./globs.ts")).excluding(ignored, cwd) : () => false;
  const found = new FoundFiles();
  const unread = new Map<string, Unread["why"]>();
  const byGit = new IgnoredFiles();
  const walkFrom = (folder: string, isMeant: (via: string) => boolean = () => true): Reached[] =>
    walk(folder, cwd, {
      isExcluded,
      ignored: byGit,
      onIgnored(via, isFolder) {
        if (isFolder || isMeant(via)) unread.set(via, isFolder ? "ignored-folder" : "ignored");
      },
    }).filter(({ via }) => isMeant(via));

  async function add(text: string): Promise<boolean> {
    const file = path.resolve(cwd, text);
    const stats = statOf(file);
    if (stats?.isDirectory()) {
      for (const { real } of walkFrom(file)) found.add(real);
      return true;
    }
    const [, named = file, line] = (!stats && /^(.+?):(\d+)(?::\d+)?$/.exec(file)) || [];
    if (isFile(named)) {
      if (!isSourceFile(named) || isYarnLoader(named)) unread.set(named, "not-source");
      else if (!isExcluded(named)) found.addNamed(realPath(named), line);
      return true;
    }
    if (!/[*?[{(]/.test(text)) return false;
    const glob = (await import("./globs.ts")).parseGlob(text, cwd);
    const matching = walkFrom(glob.base, glob.matches);
    // `**/*.vue` and `**/*.{ts,vue}` ask for component files, and `src/**` does not.
    const endings = /\.[^/]*$/.exec(text)?.[0].match(/\w+/g);
    for (const { real } of matching)
      found.add(real, endings?.includes(path.extname(real).slice(1)));
    return matching.length > 0;
  }

  for (const text of paths) {
    const { size } = unread;
    if (text !== "" && (isNegated(text) || (await add(text)))) continue;
    const why = unread.size > size ? " outside what git ignores" : "";
    throw new UsageError(`no file matches "${text}"${why}`);
  }
  for (const text of listed) {
    if (!(await add(text))) unread.set(path.resolve(cwd, text), "missing");
  }
  const { targets, leftovers } = found.result();
  for (const target of targets) unread.delete(target.path);
  return { targets, leftovers, unread: [...unread].map(([path, why]) => ({ path, why })) };
}

class FoundFiles {
  readonly #targets = new Map<string, Target>();
  readonly #leftovers = new Set<string>();
  readonly #whole = new Set<string>();

  add(file: string, isAskedFor = false): void {
    const target = this.#targetFor(file);
    if (target && isComponent(file)) target.needsReach = !isAskedFor && (target.needsReach ?? true);
    this.#whole.add(file);
  }

  addNamed(file: string, line?: string): void {
    const target = this.#targetFor(file);
    if (!target) return;
    target.named = true;
    if (isComponent(file)) target.needsReach = false;
    if (line === undefined) this.#whole.add(file);
    else (target.namedLines ??= []).push(Number(line));
  }

  result(): Found {
    const targets = [...this.#targets.values()];
    for (const target of targets) {
      if (this.#whole.has(target.path)) continue;
      target.lines = target.namedLines?.map((line) => [line, line]);
    }
    return { targets, leftovers: [...this.#leftovers] };
  }

  #targetFor(file: string): Target | undefined {
    if (isTemporaryFile(file) || isGeneratedRuntime(file)) this.#leftovers.add(file);
    else if (!this.#targets.has(file)) {
      this.#targets.set(file, { path: file, size: statOf(file)?.size ?? 0 });
    }
    return this.#targets.get(file);
  }
}
