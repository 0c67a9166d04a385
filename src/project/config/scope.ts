// Which files `sync` looks at, and which rules reach each.
import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { findFiles, type Found } from "../files/find.ts";
import { excluding } from "../files/globs.ts";
import { entriesOf, isFile, isInside, nearest, shownPath, statOf } from "../files/paths.ts";
import { modulesBehindReferences } from "../imports/references.ts";
import type { Target } from "../target.ts";
import { CONFIG_NAME, type Config, type ConfigRule } from "./config.ts";
import { closest } from "./suggest.ts";

export interface Scope extends Found {
  /** Configs further down, whose folders are theirs to keep. */
  nested: string[];
}

/**
 * Every source file below the config's folder or in a rule's paths, or those of them that are `given`.
 * A file that no rule reaches is there too, since it may have wrappers to lose.
 */
export async function scopeOf(config: Config, given: Found | undefined): Promise<Scope> {
  const { folder, rules = [] } = config;
  const hookModules = rules.map((rule) => hookModulesOf(rule, folder));
  const isHookModule = (file: string): boolean => hookModules.some((it) => it.has(file));
  const all = given ?? (await findFiles({ cwd: folder, paths: ["."], listed: [], ignore: [] }));
  const targets = new Map<string, Target & { rules: number[] }>();
  const add = ({ path, size }: Target): void => void targets.set(path, { path, size, rules: [] });
  all.targets.filter((target) => isInside(target.path, folder)).forEach(add);
  const givenPaths = given && new Set(given.targets.map((target) => target.path));

  for (const [index, rule] of rules.entries()) {
    for (const found of await filesOf(rule, config)) {
      if (givenPaths?.has(found.path) === false) continue;
      if (!targets.has(found.path)) add(found);
      const target = targets.get(found.path)!;
      if (found.needsReach && rule.options.reach !== "all") continue;
      // Two hooks that wrapped each other would never return, any more than one that wrapped itself.
      if (hookModules[index].size > 0 && isHookModule(found.path)) target.isHookModule = true;
      else target.rules.push(index);
      target.named ||= found.named;
    }
  }

  const configAbove = nearest((each) => {
    const file = path.join(each, CONFIG_NAME);
    return each !== folder && isInside(each, folder) && isFile(file) ? file : undefined;
  });
  const nested = new Set<string>();
  const isOurs = (file: string): boolean => {
    const other = configAbove(path.dirname(file));
    if (other) nested.add(other);
    return !other;
  };
  return {
    targets: [...targets.values()].filter((target) => isOurs(target.path)),
    leftovers: all.leftovers.filter((file) => isInside(file, folder) && isOurs(file)),
    unread: all.unread,
    nested: [...nested].sort(),
  };
}

/** Checks each of the rule's references. */
function hookModulesOf({ command, options, places }: ConfigRule, cwd: string): Set<string> {
  const modules = Object.entries(options).flatMap(([key, value]) => {
    try {
      const task = { transform: command, options: { [key]: value }, cwd, dry: true };
      return [...modulesBehindReferences(task)];
    } catch (error) {
      throw new UsageError(`${places[key]}: "${key}": ${(error as Error).message}`);
    }
  });
  return new Set(modules);
}

async function filesOf({ paths, ignore }: ConfigRule, config: Config): Promise<Target[]> {
  const cwd = config.folder;
  const isNegated = (text: string): boolean => text[0] === "!" && !statOf(path.resolve(cwd, text));
  const negated = paths.flatMap(({ text }) => (isNegated(text) ? text.slice(1) : []));
  const isIgnored = excluding([...config.ignore, ...ignore, ...negated], cwd);
  const byPath = new Map<string, Target>();
  for (const { text, place } of paths.filter(({ text }) => !isNegated(text))) {
    const { targets } = await findFiles({ cwd, paths: [text], listed: [], ignore: [] }).catch(
      (error: Error) => {
        throw new UsageError(`${place}: ${error.message}; ${adviceOn(text, cwd)}`);
      },
    );
    if (targets.some(({ namedLines }) => namedLines)) {
      throw new UsageError(`${place}: lines move, so a rule cannot name one; use "enable"`);
    }
    for (const target of targets) {
      const earlier = byPath.get(target.path);
      const needsReach = target.needsReach && (earlier?.needsReach ?? true);
      byPath.set(target.path, { ...earlier, ...target, needsReach });
    }
  }
  return [...byPath.values()].filter((target) => !isIgnored(target.path));
}

/** Mends the first part of the path that is not there. */
function adviceOn(text: string, folder: string): string {
  const parts = shownPath(path.resolve(folder, text), folder).split("/");
  const upTo = (count: number): string => path.join(folder, ...parts.slice(0, count));
  const wrong = parts.findIndex((_, index) => !statOf(upTo(index + 1)));
  const names = entriesOf(upTo(wrong)).map(({ name }) => name);
  const meant = wrong >= 0 && !/[*?]/.test(parts[wrong]) && closest(parts[wrong], names);
  if (!meant) return "paths start at the config's folder";
  parts[wrong] = meant;
  return `did you mean "${parts.join("/")}"?`;
}
