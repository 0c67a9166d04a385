import path from "node:path";
import { importsBehindHooks, readModule, UsageError } from "../../engine/index.ts";
import { localReferences } from "../../library/run.ts";
import { decode } from "../files/encoding.ts";
import { realPath, shownPath } from "../files/paths.ts";
import { readSource } from "../files/read.ts";
import { remember } from "../remember.ts";
import type { Target } from "../target.ts";
import { type Task, transformOf } from "../task.ts";
import { resolveAll } from "./resolve.ts";
import { resolveModule } from "./specifiers.ts";

const hooksOfTask = new WeakMap<Task, Map<string, string[]>>();

/** The exports that a task's local references name, by their module's real path. */
export function hooksByModule(task: Task): Map<string, string[]> {
  return remember(hooksOfTask, task, () => {
    const hooks = new Map<string, string[]>();
    for (const { module, name } of localReferences(transformOf(task).options, task.options)) {
      const file = referencedFile(module, task.cwd);
      hooks.set(file, [...(hooks.get(file) ?? []), name.split(".")[0]]);
    }
    return hooks;
  });
}

/**
 * Checks each local reference's export, and returns its module with the local modules that it
 * imports. Wrapping those would make a hook call itself.
 */
export function modulesBehindReferences(task: Task): Set<string> {
  const hooks = hooksByModule(task);
  for (const [file, names] of hooks) names.forEach((name) => checkExport(file, name, task.cwd));
  return withImports([...hooks.keys()], task.cwd);
}

/**
 * The same, but for a hook's module that the user evidently wants wrapped: they named it, or nothing
 * else would be left. There the engine skips the hook, and only the imports that it uses are left out.
 */
export function modulesLeftOut(task: Task, targets: readonly Target[]): Set<string> {
  const whole = modulesBehindReferences(task);
  const takesAll = targets.every(({ path }) => whole.has(path));
  const wanted = targets.filter(({ named }) => named || takesAll).map(({ path }) => path);
  const roots = [...hooksByModule(task)].flatMap(([file, names]) => {
    if (!wanted.includes(file)) return file;
    const used = importsBehindHooks(
      decode(readSource(file)).text,
      shownPath(file, task.cwd),
      names,
    );
    return resolveAll(used, file).filter((it) => it !== undefined);
  });
  return withImports(roots, task.cwd);
}

function withImports(files: readonly string[], cwd: string): Set<string> {
  const modules = new Set(files);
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

function checkExport(file: string, name: string, cwd: string): void {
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
