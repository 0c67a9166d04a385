import { createPathsMatcher } from "get-tsconfig";
import path from "node:path";
import { isTypeScript, readModule, UsageError } from "../../engine/index.ts";
import { localReferences } from "../../library/run.ts";
import { isRelative } from "../../library/specifiers.ts";
import { decode } from "../files/encoding.ts";
import { isSourceFile } from "../files/kinds.ts";
import { realPath, shownPath } from "../files/paths.ts";
import { readSource } from "../files/read.ts";
import { tsconfigFor } from "../settings/tsconfig.ts";
import { type Task, transformOf } from "../task.ts";
import { resolveModule } from "./specifiers.ts";

/**
 * Checks each local reference's export, and returns its module with the local modules that it
 * imports. Wrapping those would make a hook call itself.
 */
export function modulesBehindReferences(task: Task): Set<string> {
  const { options, cwd } = task;
  const modules = new Set<string>();
  for (const { module, name } of localReferences(transformOf(task).options, options)) {
    const file = referencedFile(module, cwd);
    checkExport(file, name, cwd);
    modules.add(file);
  }
  // A set's iterator also visits what is added on the way.
  for (const file of modules) {
    const { imports, exportsAll } = read(file, cwd);
    for (const imported of resolveAll([...imports, ...exportsAll], file)) {
      if (imported) modules.add(imported);
    }
  }
  return modules;
}

/** The real path of a reference's module, which is written from the current folder. */
export function referencedFile(module: string, cwd: string): string {
  const file = resolveModule(path.resolve(cwd, module), false);
  if (!file) throw new UsageError(`${module}: no such module (references start from ${cwd})`);
  return realPath(file);
}

function checkExport(file: string, reference: string, cwd: string): void {
  const [name] = reference.split(".");
  const exported = new Set<string>();
  const modules = new Set([file]);
  for (const module of modules) {
    const { exports, exportsAll, open } = read(module, cwd);
    const passedOn = exports.filter((each) => module === file || each !== "default");
    const others = resolveAll(exportsAll, module);
    if (open || passedOn.includes(name) || others.includes(undefined)) return;
    for (const each of passedOn) exported.add(each);
    for (const other of others) modules.add(other!);
  }
  const known = exported.size > 0 ? `; it exports ${[...exported].slice(0, 20).join(", ")}` : "";
  throw new UsageError(`${shownPath(file, cwd)} has no export named "${name}"${known}`);
}

function read(file: string, cwd: string): ReturnType<typeof readModule> {
  return readModule(decode(readSource(file)).text, shownPath(file, cwd));
}

/** Follows relative paths and the `paths` of tsconfig. A package gives `undefined`. */
export function resolveAll(
  specifiers: readonly string[],
  importer: string,
): (string | undefined)[] {
  const config = tsconfigFor(importer);
  const aliases = config && createPathsMatcher(config);
  const folder = path.dirname(importer);
  return specifiers.map((specifier) => {
    const candidates = isRelative(specifier) ? [specifier] : (aliases?.(specifier) ?? []);
    return candidates
      .map((candidate) => sourceBehind(folder, candidate, isTypeScript(importer)))
      .find((found) => found !== undefined);
  });
}

const sources = new Map<string, string | undefined>();

function sourceBehind(
  folder: string,
  candidate: string,
  prefersTypeScript: boolean,
): string | undefined {
  const key = `${prefersTypeScript} ${folder}\0${candidate}`;
  if (!sources.has(key)) {
    const file = resolveModule(path.resolve(folder, candidate), prefersTypeScript);
    sources.set(key, file && isSourceFile(file) ? realPath(file) : undefined);
  }
  return sources.get(key);
}
