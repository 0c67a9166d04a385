import { dirname } from "node:path";
import { decode } from "../files/encoding.ts";
import { isSourceFile } from "../files/kinds.ts";
import { isInside } from "../files/paths.ts";
import { readSource } from "../files/read.ts";
import { remember } from "../remember.ts";
import { gitRootOf } from "../settings/package.ts";
import type { Target } from "../target.ts";
import { Repository } from "./git.ts";

/** The targets that differ from a commit (by default, HEAD), each with its text there. */
export function changedTargets(
  targets: readonly Target[],
  ref: string | undefined,
  cwd: string,
  staged = false,
): Target[] {
  const repositoryRoot = gitRootOf(cwd);
  const current = repositoryRoot ?? cwd;
  const groups = new Map<string, Target[]>(targets.length === 0 ? [[current, []]] : []);
  for (const target of targets) {
    const folder = dirname(target.path);
    const root = gitRootOf(folder) ?? (isInside(folder, current) ? current : folder);
    remember(groups, root, () => []).push(target);
  }
  return [...groups].flatMap(([root, group]) => {
    // The names of commits mean nothing in a repository within this one.
    const isNested = root !== current && repositoryRoot && isInside(root, current);
    const base = isNested ? new Repository(current, true).commitOfSubmodule(root, ref) : ref;
    return changedIn(new Repository(root, root === current), group, base, staged);
  });
}

function changedIn(
  repository: Repository,
  targets: readonly Target[],
  ref: string | undefined,
  staged: boolean,
): Target[] {
  const differences = repository.differences(ref, staged);
  const differing = new Set(differences.map(({ path }) => path));
  const changed = targets.filter(({ path }) => differing.has(path));
  const wanted = new Set(changed.map(({ path }) => path));

  const earlier = differences.filter(
    ({ path, blob, deleted }) => blob && (wanted.has(path) || (deleted && isSourceFile(path))),
  );
  const texts = repository.contents(earlier.map(({ blob }) => blob!)).map((it) => decode(it).text);
  const bases = new Map(earlier.map(({ path }, index) => [path, texts[index]]));
  const renamedFrom = closestOf(texts.filter((_, index) => earlier[index].deleted));
  return changed.map((target) => ({
    ...target,
    base: bases.get(target.path) ?? renamedFrom(target.path),
  }));
}

/**
 * Git sees no rename before both names are staged, nor once wrappers have changed half the file.
 * No threshold is needed: against an unrelated file, every function differs.
 */
function closestOf(deleted: readonly string[]): (file: string) => string | null {
  const textsWithLine = new Map<string, number[]>();
  for (const [index, text] of deleted.entries()) {
    for (const line of wordyLines(text)) {
      remember(textsWithLine, line, () => []).push(index);
    }
  }
  return (file) => {
    if (deleted.length === 0) return null;
    const shared = deleted.map(() => 0);
    for (const line of wordyLines(textOrNothing(file))) {
      for (const index of textsWithLine.get(line) ?? []) shared[index] += line.length;
    }
    return deleted[shared.indexOf(shared.reduce((a, b) => Math.max(a, b)))];
  };
}

export function wordyLines(text: string): Set<string> {
  return new Set(text.match(/\w.*/g));
}

/** A file that cannot be read is reported when its turn comes. */
function textOrNothing(file: string): string {
  try {
    return decode(readSource(file)).text;
  } catch {
    return "";
  }
}
