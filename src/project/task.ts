import type { Reach } from "../engine/index.ts";
import { reachOf } from "../transforms/selectors.ts";
import { transforms } from "../transforms/index.ts";
import { sync } from "../transforms/sync.ts";
import type { Option, Rewriter, Transform } from "../transforms/transform.ts";
import { remember } from "./remember.ts";
import type { FileResult } from "./result.ts";
import type { Target } from "./target.ts";

/** What to do to each file. Like targets and results, it is plain data. */
export interface Task {
  transform: string;
  options: Record<string, unknown>;
  cwd: string;
  /** Where references start, if not at `cwd`. */
  configFolder?: string;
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

/** The options that are about a whole project. In the config they stand beside the rules. */
export const projectOptions = {
  runtime: {
    type: "text",
    value: "where",
    choices: ["local", "package"],
    help: "import a generated file, or fnwrap/runtime",
  },
  typecheck: { type: "flag", help: "run the project's tsc, and skip what would cause a new error" },
  format: { type: "flag", help: "run the project's Prettier over each changed file" },
} as const satisfies Record<string, Option>;

/** Calls `rewriteFile` for each target on disk, in whichever processes the caller likes. */
export type RewriteAll = (task: Task, targets: readonly Target[]) => Promise<FileResult[]>;

const rewriters = new WeakMap<Task, Rewriter>();

/** The first call checks the task's options, and may throw a `UsageError`. */
export function rewriterOf(task: Task): Rewriter {
  return remember(rewriters, task, () => transformOf(task).prepare(task.options));
}

export function transformOf(task: Task): Transform {
  return [...transforms, sync].find(({ name }) => name === task.transform)!;
}

/** Part of `fnwrap run`, which puts the project back as it was. */
export function isTemporary(task: Task): boolean {
  return task.options.run !== undefined;
}

export function removesWrappers(transformName: string): boolean {
  return transformName === "unwrap";
}

export const syncs = (task: Task): boolean => task.transform === sync.name;

/** Such a file is of no interest unless it has a wrapper. */
export const onlyLosesWrappers = (task: Task, { rules }: Target): boolean =>
  removesWrappers(task.transform) || rules?.length === 0;

export const reachOfTask = (task: Task): Reach => reachOf(transformOf(task), task.options);
