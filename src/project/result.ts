import type { Listing, Skip, WrappedRange } from "../engine/index.ts";
import type { Unread } from "./files/find.ts";

export interface RuntimeChange {
  path: string;
  action: "created" | "updated" | "removed";
  patch?: string;
}

export interface FileResult {
  path: string;
  changed: boolean;
  functions: string[];
  /** From `sync`: the functions that only lost a wrapper, and the rules that select any function. */
  unwrapped?: string[];
  usedRules?: number[];
  skipped: Skip[];
  error: string | null;
  matched: number;
  beyondReach?: number;
  returningPromises: number;
  leftOut?: "generated" | "referenced";
  /** Bytes, one a character. */
  patch?: string;
  /** The new bytes, one a character, and where the wrapped functions stand in them. */
  draft?: { bytes: string; ranges: WrappedRange[] };
  listing?: Listing;
  /** Under `run`: the path of the generated runtime that the file imports, or else the specifier. */
  runtime?: string;
  runtimeChange?: RuntimeChange;
  /** The file's runtime, if that is not today's but serves it. */
  olderRuntime?: string;
  /** The file's new runtime, if npm would publish the file without it. */
  unpackedRuntime?: string;
  /** The file imports a TypeScript runtime by another name than its own, as compilers ask. */
  renamesRuntime?: boolean;
  /** From `unwrap`: the runtimes that the file imported and, unless it failed, those it still does. */
  importedBefore: string[];
  importedAfter?: string[];
}

export interface Outcome {
  files: FileResult[];
  runtimes: RuntimeChange[];
  /** Files outside the targets whose import keeps a generated runtime from being removed. */
  otherImporters: string[];
  unread?: Unread[];
  /** Named files that were wrapped although git ignores them. A bare `unwrap` passes them over. */
  ignored?: string[];
  /** After `unwrap`: build output that still holds wrappers. */
  built?: string[];
  /** Component files that were changed under `--typecheck`, which `tsc` cannot read. */
  unchecked?: string[];
  /** Component files that only `--reach all` would take. */
  passedOver?: FileResult[];
}

/** Describes one file's change. `null` is a file that does not exist. */
export type MakePatch = (
  file: string,
  before: Buffer | null,
  after: Buffer | null,
) => Promise<string>;

export function emptyResult(path: string): FileResult {
  return {
    path,
    changed: false,
    functions: [],
    skipped: [],
    error: null,
    matched: 0,
    returningPromises: 0,
    importedBefore: [],
  };
}
