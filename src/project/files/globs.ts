import path from "node:path";
import picomatch from "picomatch";
import { isInside, shownPath, statOf, withSlashes } from "./paths.ts";

export interface Glob {
  base: string;
  /** Takes an absolute path. A glob that matches a folder matches all inside it. */
  matches(file: string): boolean;
}

/** Leading folders that exist are literal, so `app/(shop)/[id]/*.tsx` means what it seems to. */
export function parseGlob(pattern: string, cwd: string, { dot = false } = {}): Glob {
  const segments = withSlashes(path.resolve(cwd, pattern)).split("/");
  const folderOf = (count: number): string =>
    path.resolve(`${segments.slice(0, count).join("/")}/`);
  let literal = 1;
  while (literal < segments.length - 1 && statOf(folderOf(literal + 1))?.isDirectory()) literal++;
  const base = folderOf(literal);
  const rest = segments.slice(literal).join("/");
  const isMatch = picomatch([rest, `${rest}/**`], { dot });
  return { base, matches: (file) => isInside(file, base) && isMatch(shownPath(file, base)) };
}

/** As in .gitignore, a pattern without a slash matches a name at any depth. */
export function excluding(patterns: readonly string[], cwd: string): (file: string) => boolean {
  const tests = patterns
    .filter(Boolean)
    .map(withSlashes)
    .map((pattern) => {
      const literal = path.resolve(cwd, pattern);
      const anywhere = /^(?:\*\*\/|[^/]+\/?$)/.test(pattern);
      const name = pattern.replace(/\/$/, "");
      const isMatch = picomatch([`**/${name}`, `**/${name}/**`], { dot: true });
      const matches = anywhere
        ? (file: string) => isMatch(shownPath(file, cwd).replace(/^(?:\.\.\/)+/, ""))
        : parseGlob(pattern, cwd, { dot: true }).matches;
      return (file: string) => isInside(file, literal) || matches(file);
    });
  return (file) => tests.some((test) => test(file));
}
