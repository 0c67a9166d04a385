import type { Reach } from "../engine/index.ts";
import { reachOf } from "../transforms/selectors.ts";
import { transforms } from "../transforms/index.ts";
import type { Rewriter, Transform } from "../transforms/transform.ts";
import type { FileResult } from "./result.ts";
import type { Target } from "./target.ts";

/** What to do to each file. Like targets and results, it is plain data. */
export interface Task {
  transform: string;
  options: Record<string, unknown>;
  cwd: string;
  runtime?: "local" | "package";
  /** What files import in place of `fnwrap/runtime`, when `runtime` is `package`. */
  runtimeSpecifier?: string;
  /** Run the project's Prettier over each changed file. */
  format?: boolean;
  /** Return each file's new text. */
  draft?: boolean;
  /** With `unwrap`: only list the wrappers. */
  list?: boolean;
  /** Write nothing. */
  dry: boolean;
}

/** Calls `rewriteFile` for each target on disk, in whichever processes the caller likes. */
export type RewriteAll = (task: Task, targets: readonly Target[]) => Promise<FileResult[]>;

const rewriters = new WeakMap<Task, Rewriter>();

/** The first call checks the task's options, and may throw a `UsageError`. */
export function rewriterOf(task: Task): Rewriter {
  if (!rewriters.has(task)) rewriters.set(task, transformOf(task).prepare(task.options));
  return rewriters.get(task)!;
}

export function transformOf(task: Task): Transform {
  return transforms.find(({ name }) => name === task.transform)!;
}

/** Part of `fnwrap run`, which puts the project back as it was. */
export function isTemporary(task: Task): boolean {
  return task.options.run !== undefined;
}

export function removesWrappers(transformName: string): boolean {
  return transformName === "unwrap";
}

export const reachOfTask = (task: Task): Reach => reachOf(transformOf(task), task.options);
