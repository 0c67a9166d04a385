// A list of paths, as git, grep, ls, find and PowerShell print one.
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { statOf } from "../files/paths.ts";

const ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/** One path a line, or separated by NUL as `git ls-files -z` and `find -print0` give them. */
export function pathsIn(list: string, cwd: string): string[] {
  const exists = (text: string): boolean => Boolean(text && statOf(path.resolve(cwd, text)));
  return list.split(list.includes("\0") ? "\0" : "\n").flatMap((line) => {
    const bare = stripVTControlCharacters(line).trim();
    const [, quote, inside = bare] = /^(["'])(.*)\1$/.exec(bare) ?? [];
    // A name may itself have quotes or spaces at its ends, and "src\new.js" has no escape.
    const likeliest = quote === '"' ? unescaped(inside) : inside;
    return [line, bare, likeliest, inside].find(exists) ?? (likeliest || []);
  });
}

/** Git's C-style quoting: `gr\303\266\303\237e.js`. */
function unescaped(text: string): string {
  const bytes = Buffer.from(text)
    .toString("latin1")
    .replace(/\\(?:([0-3][0-7]{2})|([abfnrtv"\\]))/g, (_, octal?: string, letter = "") =>
      octal ? String.fromCharCode(parseInt(octal, 8)) : (ESCAPES[letter] ?? letter),
    );
  return Buffer.from(bytes, "latin1").toString();
}
