import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { resolve } from "node:path";
import { FileError } from "../engine/index.ts";
import { shieldParser } from "../library/babel-hook.ts";
import { readOptions } from "../library/options.ts";
import { fileOptions } from "../library/run.ts";
import { transforms } from "../transforms/index.ts";
import type { Option, Rewriter } from "../transforms/transform.ts";
import { hasRuntimeName, isGeneratedOrMinified } from "../project/files/kinds.ts";
import { isFile, realPath } from "../project/files/paths.ts";
import { modulesBehindReferences } from "../project/imports/references.ts";
import { contextFor } from "../project/context.ts";
import { type Job, removesWrappers, stuckWrappers, transformOf } from "./work/job.ts";

/** The build writes `fnwrap/transforms/<name>` for each. */
export const names = transforms.map(({ name }) => name);

/** jscodeshift hands a transform its own options too. */
const RUNNER_OPTIONS = new Set(
  `transform cpus verbose dry print babel extensions ignorePattern ignoreConfig gitignore runInBand
   silent parser parserConfig failOnError stdin`.split(/\s+/),
);

interface Prepared {
  job: Job;
  rewrite: Rewriter;
  referenced: Set<string>;
  runtimeSpecifier?: string;
}

/** A batch of files shares one options object. */
const prepared = new WeakMap<object, Prepared>();

/** Returns the new text, or nothing for a file that is left out. A failure is thrown. */
export function transformFile(
  name: string,
  { path, source }: { path: string; source: string },
  { report }: { report(message: string): void },
  given: object = {},
): string | undefined {
  shieldParser();
  if (prepared.get(given)?.job.transform !== name) prepared.set(given, prepare(name, given));
  const { job, rewrite, referenced, runtimeSpecifier } = prepared.get(given)!;
  const file = isFile(path) ? realPath(path) : resolve(path);
  const unwraps = removesWrappers(name);
  if (hasRuntimeName(file)) return undefined;
  if (referenced.has(file)) return void report("left out: used by a reference");
  if (!unwraps && isGeneratedOrMinified(file, source)) {
    return void report("left out: generated or minified");
  }

  const context = contextFor({ path: file, size: source.length }, job, () => {});
  if (runtimeSpecifier) context.runtimeSpecifier = () => runtimeSpecifier;
  const { code, skipped } = rewrite(source, context);
  if (unwraps && skipped.length > 0) throw new Error(stuckWrappers(context.path, skipped));
  if (code !== source && source.includes("\uFFFD") && !isUtf8(fs.readFileSync(file))) {
    throw new FileError(context.path, "not UTF-8, so jscodeshift would damage it; use fnwrap");
  }
  for (const skip of skipped) {
    report(`skipped ${skip.name} at line ${skip.line}: ${skip.reason} (${skip.code})`);
  }
  return code;
}

function prepare(name: string, given: object): Prepared {
  const job: Job = {
    transform: name,
    options: {},
    cwd: process.cwd(),
    runtime: "package",
    dry: true,
    patch: false,
  };
  const transform = transformOf(job);
  const declared: Record<string, Option> = {
    ...transform.options,
    runtimeSpecifier: fileOptions.runtimeSpecifier,
  };
  const entries = Object.entries(given).flatMap(([flag, value]) => {
    const key = flag.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
    return RUNNER_OPTIONS.has(key) ? [] : [[key, asTyped(value, declared[key])]];
  });
  const { runtimeSpecifier, ...options } = readOptions(declared, Object.fromEntries(entries));
  job.options = options;
  return {
    job,
    rewrite: transform.prepare(options),
    referenced: modulesBehindReferences(transform, job),
    runtimeSpecifier: runtimeSpecifier as string | undefined,
  };
}

/** jscodeshift parses a value as JSON if it can, so `--prefixEnter=[1]` arrives as an array. */
function asTyped(value: unknown, option: Option | undefined): unknown {
  if (!option || !("value" in option) || typeof value === "string") return value;
  const repeats = option.type === "list" || "repeats" in option;
  return repeats && Array.isArray(value) ? value : JSON.stringify(value);
}
