import { type AddContextOptions, addContext as context } from "../transforms/add-context.ts";
import { type AddLogfnOptions, addLogfn as logfn } from "../transforms/add-logfn.ts";
import { type AddTraceOptions, addTrace as trace } from "../transforms/add-trace.ts";
import { unwrap as remove, type UnwrapOptions } from "../transforms/unwrap.ts";
import { wrapWith as wrap, type WrapWithOptions } from "../transforms/wrap-with.ts";
import { type FileOptions, type Result, run } from "./run.ts";

/** A transform's options as the library takes them: with the file's, and a list also as text. */
export type Options<Own> = FileOptions & {
  [Key in keyof Own]: NonNullable<Own[Key]> extends readonly string[]
    ? Own[Key] | string
    : Own[Key];
} & ("redact" extends keyof Own ? { noRedact?: boolean } : unknown);

/** Makes each function print its calls, as `fnwrap add-trace` does. */
export function addTrace(source: string, options: Options<AddTraceOptions>): Result {
  return run(trace, source, options);
}

/** Makes each function log a message, as `fnwrap add-logfn` does. */
export function addLogfn(source: string, options: Options<AddLogfnOptions>): Result {
  return run(logfn, source, options);
}

/** Makes each function explain the errors that leave it, as `fnwrap add-context` does. */
export function addContext(source: string, options: Options<AddContextOptions>): Result {
  return run(context, source, options);
}

/** Puts your own code or hooks around each function, as `fnwrap wrap-with` does. */
export function wrapWith(source: string, options: Options<WrapWithOptions>): Result {
  return run(wrap, source, options);
}

/** Takes the wrappers out again, with the imports that only they used. */
export function unwrap(source: string, options: Options<UnwrapOptions>): Result {
  return run(remove, source, options);
}
