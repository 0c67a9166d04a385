// What `npm pack` takes from a package.
import ignore from "ignore";
import path from "node:path";
import picomatch from "picomatch";
import { isInside, shownPath, textOf } from "../files/paths.ts";
import { remember } from "../remember.ts";
import { buildsOf, outputOf } from "./builds.ts";
import { type Package, packageOf } from "./package.ts";

/** Takes a path from the package's root, with slashes. */
type IsPacked = (file: string) => boolean;

const tests = new Map<string, IsPacked>();
const answers = new Map<string, boolean>();

/** Whether `imported` is published wherever `importer` is, as source or as a build's output. */
export const staysPacked = (importer: string, imported: string): boolean =>
  remember(answers, `${importer}\0${imported}`, () => isPackedWith(importer, imported));

function isPackedWith(importer: string, imported: string): boolean {
  const owner = packageOf(importer);
  const test = remember(tests, owner.root, () => testFor(owner));
  const isPacked = (file: string): boolean =>
    isInside(file, owner.root) && test(shownPath(file, owner.root));
  const outputs = buildsOf(importer).map((it) => [outputOf(importer, it), outputOf(imported, it)]);
  return [[importer, imported], ...outputs].every(([from, to]) => !isPacked(from) || isPacked(to));
}

function testFor({ root, manifest: { files, main, bin } }: Package): IsPacked {
  const programs: unknown[] = typeof bin === "string" ? [bin] : Object.values(bin ?? {});
  const always = [main, ...programs].map((file) => path.posix.normalize(String(file)));
  const isChosen = Array.isArray(files) ? listedBy(files.map(String)) : notIgnoredIn(root);
  return (file) => always.includes(file) || isChosen(file);
}

/** The last pattern that matches decides. One that matches a folder matches all inside it. */
function listedBy(patterns: readonly string[]): IsPacked {
  const rules = patterns.map((pattern) => {
    const glob = pattern.replace(/^!?\.?\/|^!|\/$/g, "");
    const packs = !pattern.startsWith("!");
    // `!*.map` holds at any depth, and `*.js` only at the top.
    const start = !packs && !/\/./.test(pattern) ? "**/" : "";
    const globs = /^\.?$/.test(glob) ? ["**"] : [start + glob, `${start}${glob}/**`];
    return { packs, matches: picomatch(globs, { dot: true }) };
  });
  return (file) => rules.findLast(({ matches }) => matches(file))?.packs ?? false;
}

function notIgnoredIn(root: string): IsPacked {
  const text = textOf(path.join(root, ".npmignore")) ?? textOf(path.join(root, ".gitignore"));
  const rules = ignore({ allowRelativePaths: true }).add(text ?? "");
  return (file) => !rules.ignores(file);
}
