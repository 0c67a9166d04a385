import type { LineRange, Listing, Skip, WrappedRange } from "../../engine/index.ts";
import { transforms } from "../../transforms/index.ts";
import type { Transform } from "../../transforms/transform.ts";
import type { Frame } from "../../project/select/frames.ts";

/** What to do to each file. Like targets and results, it is plain data that can go to a worker. */
export interface Job {
  transform: string;
  options: Record<string, unknown>;
  cwd: string;
  runtime?: "local" | "package";
  /** Run the project's Prettier over each changed file. */
  format?: boolean;
  /** Leave out the wrappers that the project's compiler rejects. */
  typecheck?: boolean;
  /** Return each file's new text. */
  draft?: boolean;
  /** With `unwrap`: only list the wrappers. */
  list?: boolean;
  /** Write nothing. */
  dry: boolean;
  /** Return each change as a patch. */
  patch: boolean;
}

export interface Target {
  /** Absolute, with links resolved. */
  path: string;
  size: number;
  /** Given by name, so it is wrapped even if it looks generated. */
  named?: boolean;
  lines?: LineRange[];
  /** From `file.ts:42`. Each must match a function. */
  namedLines?: number[];
  /** From git: the earlier text, or `null` for a new file. Only what differs is selected. */
  base?: string | null;
  /** From a stack trace. Only the functions of these frames are selected. */
  frames?: Frame[];
  /** The functions whose wrapper would not compile. */
  typeErrors?: number[];
  /** The file's time when it was type-checked. */
  modifiedAt?: number;
}

export interface RuntimeChange {
  path: string;
  action: "created" | "updated" | "removed";
  patch?: string;
}

export interface FileResult {
  path: string;
  changed: boolean;
  functions: string[];
  skipped: Skip[];
  error: string | null;
  matched: number;
  returningPromises: number;
  leftOut?: "generated" | "referenced";
  /** Bytes, one a character. */
  patch?: string;
  /** The new bytes, one a character, and where the wrapped functions stand in them. */
  draft?: { bytes: string; ranges: WrappedRange[] };
  listing?: Listing;
  runtimeChange?: RuntimeChange;
  /** From `unwrap`: the runtimes that the file imported and, unless it failed, those it still does. */
  importedBefore: string[];
  importedAfter?: string[];
}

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

/** What `unwrap` skipped, a line for each. */
export function stuckWrappers(path: string, skipped: readonly Skip[]): string {
  return skipped
    .map(({ line, name, reason }) => `${path}:${line}: ${name} is still wrapped: ${reason}`)
    .join("\n");
}

export function transformOf(job: Job): Transform {
  return transforms.find(({ name }) => name === job.transform)!;
}

/** Part of `fnwrap run`, which puts the project back as it was. */
export function isTemporary(job: Job): boolean {
  return job.options.run !== undefined;
}

export function removesWrappers(transformName: string): boolean {
  return transformName === "unwrap";
}
