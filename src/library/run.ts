import path from "node:path";
import { type FileContext, isRuntimeSpecifier, type Skip, UsageError } from "../engine/index.ts";
import { parseReference, type ParsedReference } from "../transforms/reference.ts";
import type { Option, Transform } from "../transforms/transform.ts";
import { shieldParser } from "./babel-hook.ts";
import { describe, readOptions } from "./options.ts";
import { guessSpecifier } from "./specifiers.ts";

/** What the command line would read from the project. */
export interface FileOptions {
  /** Gives the language by its extension, and is shown in messages. The file is never opened. */
  path: string;
  /** The `type` of the file's package.json. */
  packageType?: "module" | "commonjs";
  /** What the file imports the runtime from. Default: `fnwrap/runtime`. */
  runtimeSpecifier?: string;
}

export interface Result {
  code: string;
  /** The functions that were wrapped, or unwrapped. */
  functions: string[];
  /** The functions that were left alone. From `unwrap`, the wrappers that had to stay. */
  skipped: Skip[];
}

export const fileOptions: Record<keyof FileOptions, Option> = {
  path: { type: "text", value: "path", help: "the file's name" },
  packageType: {
    type: "text",
    value: "type",
    choices: ["module", "commonjs"],
    help: "the type of the file's package",
  },
  runtimeSpecifier: {
    type: "text",
    value: "specifier",
    help: "where the runtime is imported from",
  },
};

/** Checks the arguments of a library call, and parts the file's options from the declared ones. */
export function readCall(
  source: unknown,
  given: unknown,
  declared: Readonly<Record<string, Option>>,
): { file: FileContext; options: Record<string, unknown> } {
  if (typeof source !== "string") {
    throw new UsageError(`the source must be text, not ${describe(source)}`);
  }
  const all = readOptions({ ...fileOptions, ...declared }, Object(given) as object);
  const { path: name, packageType, runtimeSpecifier, ...options } = all as Partial<FileOptions>;
  if (!name) throw new UsageError('path is required, as in { path: "src/cart.ts" }');
  checkRuntimeSpecifier(runtimeSpecifier);
  shieldParser();
  const file: FileContext = {
    path: name,
    packageType,
    runtimeSpecifier: runtimeSpecifier ? () => runtimeSpecifier : undefined,
    localSpecifier: (module, { all }) => guessSpecifier(file, module, all),
  };
  return { file, options };
}

/** `unwrap` knows the runtime's import by its specifier. */
export function checkRuntimeSpecifier(specifier: string | undefined): void {
  if (!specifier || isRuntimeSpecifier(specifier)) return;
  throw new UsageError(
    `runtimeSpecifier must be "fnwrap/runtime" or a path to a file named fnwrap.runtime, ` +
      `not ${describe(specifier)}: unwrap would not know it`,
  );
}

export function run<Options>(transform: Transform<Options>, source: string, given: object): Result {
  const { file, options } = readCall(source, given, transform.options);
  const rewrite = transform.prepare(options as Options);
  // A hook that wrapped itself would never return.
  const isReferenced = localReferences(transform.options, options).some(
    ({ module }) => stemOf(module) === stemOf(file.path),
  );
  if (isReferenced) return { code: source, functions: [], skipped: [] };
  const { code, functions, skipped } = rewrite(source, file);
  return { code, functions, skipped };
}

export function localReferences(
  declared: Readonly<Record<string, Option>>,
  options: Record<string, unknown>,
): (ParsedReference & { module: string })[] {
  return Object.entries(declared)
    .flatMap(([key, { type }]) => (type === "reference" ? (options[key] ?? []) : []))
    .flatMap((text) => {
      const reference = parseReference(String(text));
      return reference?.local && reference.module ? { ...reference, module: reference.module } : [];
    });
}

function stemOf(file: string): string {
  return path.resolve(file).replace(/\.[cm]?[jt]sx?$/, "");
}
