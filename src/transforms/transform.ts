import {
  addLayers,
  type FileContext,
  type Reach,
  type Request,
  type Rewrite,
} from "../engine/index.ts";

/** One option, declared once for the CLI, the library, the config and jscodeshift. Its flag is its key in kebab case. */
export type Option = { help: string } & (
  | { type: "flag" }
  /** On unless turned off: `redact` is `--no-redact`. */
  | { type: "default-on" }
  | { type: "text" | "code"; value: string; choices?: readonly string[] }
  /** Comma-separated on the command line, and may repeat. */
  | { type: "list"; value: string; choices?: readonly string[] }
  /** `./module.ts#name`, `package#name` or a global. `--if` reads any other text as code. */
  | { type: "reference"; value: string; repeats?: true }
);

export interface Rewriter {
  (source: string, file: FileContext): Rewrite;
  /** What it adds, so that `sync` can ask one parse of a file about all its rules. */
  request?: Request;
}

export const adding = (request: Request): Rewriter =>
  Object.assign((source: string, file: FileContext) => addLayers(source, file, request), {
    request,
  });

export interface Transform<Options = Record<string, unknown>> {
  name: string;
  summary: string;
  /** Whole command lines, for `--help`. */
  examples: readonly string[];
  options: { [Key in keyof Required<Options>]: Option };
  /** Without `--reach`. Default: `basic`. */
  defaultReach?: Reach;
  /** Checks the options once, throwing a `UsageError`, and returns the function for each file. */
  prepare(options: Options): Rewriter;
}
