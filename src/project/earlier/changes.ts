// Which files a commit had otherwise, among the paths that the user gave.
import fs from "node:fs";
import path from "node:path";
import { parseGlob } from "../files/globs.ts";
import { isLeftover, isSourceFile, passesDependencies } from "../files/kinds.ts";
import { isInside, realPath, shownPath, statOf, textOf } from "../files/paths.ts";
import { wordyLines } from "../select/changed.ts";
import type { Difference, Repository } from "../select/git.ts";

export interface Change {
  path: string;
  /** What the commit had here, if anything. */
  earlier?: { bytes: Buffer; mode: string };
  /** Of a new file: its name at the commit, if that is among the changes too. */
  renamedFrom?: string;
  /** Of a new file: code that stays today's, such as a test, imports it. */
  isImported?: boolean;
}

export const LINK_MODE = "120000";

const TEST_FOLDER = /(?:^|\/)(?:tests?|specs?|e2e|cypress|__\w+__|(?:tap-)?snapshots)\//;
const TEST_FILE =
  /\.(?:test|spec|cy)\.[cm]?[jt]sx?$|(?:^|\/)(?:test-|setupTests\.|(?:vitest|jest|playwright)\.\w+\.)[^/]*$|\.snap(?:shot)?$/;
/** `cart_test.js` is one and `openapi-spec.ts` is not, so the text decides. */
const PERHAPS_TEST = /(?:^|[/_-])(?:test|spec)\.[cm]?[jt]sx?$/;
const TEST_CODE =
  /(?<![.\w])(?:describe|it|test|suite)\s*[.(]|\bDeno\.test\b|\b(?:assert|expect)\b|["']ta(?:p|pe)["']/;

export function changesSince(
  repository: Repository,
  ref: string,
  paths: readonly string[],
  cwd: string,
): Change[] {
  const tests = paths.map((text) => matcherFor(text, cwd));
  const goesBack = (file: string): boolean =>
    tests.some((isGiven) => isGiven(file)) && !staysTodays(file, cwd);
  // After `git rm --cached` a file is both deleted and untracked.
  const all = new Map<string, Difference>();
  for (const it of repository.differences(ref, false)) if (!all.has(it.path)) all.set(it.path, it);
  const isGone = (file: string): boolean => !fs.lstatSync(file, { throwIfNoEntry: false });
  const read = [...all.values()].filter(
    (it) => it.blob && (goesBack(it.path) || (it.deleted && isSourceFile(it.path))),
  );
  const contents = repository.contents(read.map(({ blob }) => blob!));
  const earlier = new Map(
    read.map((it, at) => [it.path, { bytes: asCheckedOut(contents[at], it.path), mode: it.mode! }]),
  );
  const gone = new Map(
    read
      .filter((it) => it.deleted && isSourceFile(it.path) && !statOf(it.path))
      .map((it) => [it.path, wordyLines(String(earlier.get(it.path)!.bytes))]),
  );
  const imported = importedNames([...all.keys()].filter((file) => !goesBack(file)));

  return [...all.keys()].filter(goesBack).flatMap((file): Change | [] => {
    const before = earlier.get(file);
    if (before) return isSame(file, before) ? [] : { path: file, earlier: before };
    // A repository within this one is listed as a folder.
    if (file.endsWith(path.sep) || isGone(file)) return [];
    const renamedFrom = takeOrigin(file, gone);
    if (renamedFrom && !goesBack(renamedFrom))
      return { path: file, earlier: earlier.get(renamedFrom) };
    const { name, dir } = path.parse(file);
    const isImported = imported.has(name) || (name === "index" && imported.has(path.basename(dir)));
    return { path: file, renamedFrom, isImported };
  });
}

function matcherFor(text: string, cwd: string): (file: string) => boolean {
  const whole = path.resolve(cwd, text);
  const named = [whole, whole.replace(/(?::\d+){1,2}$/, "")].find(statOf);
  if (!named) return text.startsWith("!") ? () => false : parseGlob(text, cwd).matches;
  const real = realPath(named);
  return (file) => isInside(file, real);
}

/** The tests, and what says how they are run and with which packages. */
function staysTodays(file: string, cwd: string): boolean {
  const name = shownPath(file, cwd);
  if (TEST_FOLDER.test(name) || TEST_FILE.test(name)) return true;
  if (PERHAPS_TEST.test(name) && TEST_CODE.test(textOf(file) ?? "")) return true;
  const isManifest = /^(?:package(?:-lock)?\.json|pnpm-lock\.yaml|yarn\.lock)$/.test(name);
  return isManifest || isLeftover(file) || passesDependencies(file, cwd);
}

/** Git stores other bytes than it checks out under `core.autocrlf`, and for Git LFS. */
function asCheckedOut(blob: Buffer, file: string): Buffer {
  const text = blob.toString("latin1");
  if (!statOf(file)?.isFile() || text.includes("\0")) return blob;
  const today = fs.readFileSync(file);
  if (text.startsWith("version https://git-lfs")) return today;
  const gainsReturns = !text.includes("\r") && today.includes("\r\n");
  return gainsReturns ? Buffer.from(text.replaceAll("\n", "\r\n"), "latin1") : blob;
}

/** Git also lists a file that was only touched, as by an earlier run. */
function isSame(file: string, { bytes, mode }: NonNullable<Change["earlier"]>): boolean {
  try {
    return bytes.equals(
      mode === LINK_MODE ? fs.readlinkSync(file, "buffer") : fs.readFileSync(file),
    );
  } catch {
    return false;
  }
}

/** Git sees no rename before both names are staged. As there, half of the lines must be shared. */
function takeOrigin(file: string, gone: Map<string, Set<string>>): string | undefined {
  if (gone.size === 0 || !isSourceFile(file)) return undefined;
  const lines = [...wordyLines(textOf(file) ?? "")];
  let [origin, best]: [string | undefined, number] = [undefined, 0];
  for (const [candidate, old] of gone) {
    const share = lines.filter((line) => old.has(line)).length / Math.max(lines.length, old.size);
    if (share >= 0.5 && share > best) [origin, best] = [candidate, share];
  }
  if (origin) gone.delete(origin);
  return origin;
}

/** `tax` for `from "../src/tax.js"`. A file that has not changed cannot import a new one. */
function importedNames(files: readonly string[]): Set<string> {
  const names = new Set<string>();
  for (const file of files.filter(isSourceFile)) {
    const specifiers = textOf(file)?.matchAll(/\b(?:from|import|require|mock)[\s(]*["'](.+?)["']/g);
    for (const [, specifier] of specifiers ?? []) {
      names.add(path.parse(specifier).name).add(path.basename(specifier));
    }
  }
  return names;
}
