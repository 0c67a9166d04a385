import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { resolve } from "node:path";
import { FileError } from "../engine/index.ts";
import { shieldParser } from "../library/babel-hook.ts";
import { readOptions } from "../library/options.ts";
import { checkRuntimeSpecifier, fileOptions } from "../library/run.ts";
import { hasRuntimeName } from "../project/files/kinds.ts";
import { currentFolder, isFile, realPath, shownPath } from "../project/files/paths.ts";
import { modulesBehindReferences } from "../project/imports/references.ts";
import { rewriteFile, type Store } from "../project/rewrite-file.ts";
import { rewriterOf, type Task, transformOf } from "../project/task.ts";
import { transforms } from "../transforms/index.ts";
import type { Option } from "../transforms/transform.ts";

/** The build writes `fnwrap/transforms/<name>` for each. */
export const names = transforms.map(({ name }) => name);

/** jscodeshift hands a transform its own options too. */
const RUNNER_OPTIONS = new Set(
  `transform cpus verbose dry print babel extensions ignorePattern ignoreConfig gitignore runInBand
   silent parser parserConfig failOnError stdin`.split(/\s+/),
);

interface Prepared {
  task: Task;
  referenced: Set<string>;
}

/** A batch of files shares one options object. */
const prepared = new WeakMap<object, Prepared>();

/** Returns the new text, or nothing for a file that is left out. A failure is thrown. */
export async function transformFile(
  name: string,
  { path, source }: { path: string; source: string },
  { report }: { report(message: string): void },
  given: object = {},
): Promise<string | undefined> {
  shieldParser();
  if (prepared.get(given)?.task.transform !== name) prepared.set(given, prepare(name, given));
  const { task, referenced } = prepared.get(given)!;
  const file = isFile(path) ? realPath(path) : resolve(path);
  if (hasRuntimeName(file)) return undefined;
  if (referenced.has(file)) return void report("left out: used by a reference");

  // jscodeshift reads, writes and reports failures itself.
  let code = source;
  const store: Store = {
    open: () => ({ text: source, save: async (change) => void (code = change.code) }),
    explain(error) {
      throw error;
    },
  };
  const result = await rewriteFile({ path: file, size: source.length }, task, store);
  if (result.leftOut) return void report("left out: generated or minified");
  if (result.error !== null) throw new Error(result.error);
  if (result.changed && source.includes("\uFFFD") && !isUtf8(fs.readFileSync(file))) {
    const shown = shownPath(file, task.cwd);
    throw new FileError(shown, "not UTF-8, so jscodeshift would damage it; use fnwrap");
  }
  for (const skip of result.skipped) {
    report(`skipped ${skip.name} at line ${skip.line}: ${skip.reason} (${skip.code})`);
  }
  return code;
}

function prepare(name: string, given: object): Prepared {
  const task: Task = {
    transform: name,
    options: {},
    cwd: currentFolder(),
    runtime: "package",
    dry: true,
  };
  const declared: Record<string, Option> = {
    ...transformOf(task).options,
    runtimeSpecifier: fileOptions.runtimeSpecifier,
  };
  const entries = Object.entries(given).flatMap(([flag, value]) => {
    const key = flag.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
    return RUNNER_OPTIONS.has(key) ? [] : [[key, asTyped(value, declared[key])]];
  });
  const { runtimeSpecifier, ...options } = readOptions(declared, Object.fromEntries(entries));
  Object.assign(task, { options, runtimeSpecifier });
  checkRuntimeSpecifier(task.runtimeSpecifier);
  rewriterOf(task);
  return { task, referenced: modulesBehindReferences(task) };
}

/** jscodeshift parses a value as JSON if it can, so `--prefixEnter=[1]` arrives as an array. */
function asTyped(value: unknown, option: Option | undefined): unknown {
  if (!option || !("value" in option) || typeof value === "string") return value;
  const repeats = option.type === "list" || "repeats" in option;
  return repeats && Array.isArray(value) ? value : JSON.stringify(value);
}

// The build reads this here, as it does `names`.
export { configSchema } from "../project/config/schema.ts";
