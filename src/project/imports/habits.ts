import path from "node:path";
import { isTypeScript } from "../../engine/index.ts";
import { type Ending, endingInUse } from "../../library/specifiers.ts";
import { hasRuntimeName } from "../files/kinds.ts";
import { isFile, textOf } from "../files/paths.ts";
import { allFilesIn } from "../files/walk.ts";
import { remember } from "../remember.ts";
import { sourceRootOf } from "../settings/builds.ts";
import type { TsConfig } from "../settings/tsconfig.ts";

const RELATIVE_IMPORT = /\bfrom\s*["'](\.[^"'\n]*)["']/g;
const TEST_FILE = /[\\/](?:__tests__|tests?)[\\/]|\.(?:test|spec)\./;
/** What `require` tries. */
const NODE_ENDINGS = [".js", ".json", "/index.js"];

const projectHabits = new WeakMap<TsConfig, Ending | undefined>();
/** The files of a folder mostly import the same ones. */
const files = new Map<string, boolean>();

/** With `byNode`, an import that Node resolves by itself shows no habit. */
export function habitOf(
  importer: string,
  imports: readonly string[],
  { byNode = false } = {},
): Ending | undefined {
  const folder = path.dirname(importer);
  const exists = (specifier: string): boolean => {
    const key = `${folder}\0${specifier}`;
    return remember(files, key, () => isFile(path.resolve(folder, specifier)));
  };
  const isResolved = (specifier: string): boolean =>
    byNode && NODE_ENDINGS.some((ending) => exists(specifier + ending));
  return endingInUse(imports, exists, (specifier) => !isResolved(specifier));
}

/** That of the first source to show one. Tests do not count, since a runner resolves for them. */
export function habitOfProject(config: TsConfig): Ending | undefined {
  return remember(projectHabits, config, () => findHabit(config));
}

function findHabit(config: TsConfig): Ending | undefined {
  const root = sourceRootOf(config);
  for (const file of allFilesIn(root)) {
    const isSource = isTypeScript(file) && !hasRuntimeName(file) && config.includes(file);
    if (!isSource || TEST_FILE.test(file.slice(root.length))) continue;
    const imports = [...(textOf(file) ?? "").matchAll(RELATIVE_IMPORT)].map(([, it]) => it);
    const habit = habitOf(
      file,
      imports.filter((it) => !it.includes("fnwrap.runtime")),
    );
    if (habit) return habit;
  }
  return undefined;
}
