import ignore, { type Ignore } from "ignore";
import path from "node:path";
import { gitRootOf } from "../settings/package.ts";
import { isInside, textOf, upFrom, withSlashes } from "./paths.ts";

/** The ignore files that apply in a folder, innermost first. */
export type IgnoreRules = readonly { folder: string; patterns: Ignore }[];

export function withRulesOf(folder: string, outer: IgnoreRules, file = ".gitignore"): IgnoreRules {
  const text = textOf(path.join(folder, file));
  if (text === undefined) return outer;
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
  return [{ folder, patterns }, ...outer];
}

/** The rules that `folder` inherits, or nothing if they ignore it. Without git, `root` is the top. */
export function inheritedRules(folder: string, root: string): IgnoreRules | undefined {
  const top = gitRootOf(folder) ?? root;
  let rules = withRulesOf(top, [], ".git/info/exclude");
  for (const step of [...upFrom(folder)].reverse()) {
    if (step === top || !isInside(step, top)) continue;
    rules = withRulesOf(path.dirname(step), rules);
    if (isIgnored(step, true, rules)) return undefined;
  }
  return rules;
}

export function isIgnored(file: string, isFolder: boolean, rules: IgnoreRules): boolean {
  for (const { folder, patterns } of rules) {
    const relative = withSlashes(file.slice(folder.length)).replace(/^\//, "");
    const { ignored, unignored } = patterns.test(isFolder ? `${relative}/` : relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}
