import {
  contains,
  type FileContext,
  FileError,
  type Fn,
  select,
  startOf,
  type Survey,
  surveyOf,
  UsageError,
} from "../engine/index.ts";
import {
  checkSelectors,
  type SelectOptions,
  selectOptions,
  type WrapOptions,
  wrapOptions,
} from "../transforms/selectors.ts";
import { wrapWith, type WrapWithOptions } from "../transforms/wrap-with.ts";
import type { Options } from "./functions.ts";
import { readOptions } from "./options.ts";
import { type NodePath, offsetOfPath } from "./recast-path.ts";
import { readCall, type Result } from "./run.ts";

export type WrappedFnOptions = Options<Pick<WrapWithOptions, "import" | "keepLines">>;

interface Origin {
  source: string;
  file: FileContext;
  options: Pick<WrapWithOptions, "import" | "keepLines">;
  found: Survey;
}

/** One function of a source text, and the code to put around it. `unwrap` reverses the result. */
export class WrappedFn {
  /** As in a stack trace: `load`, `Cart.add`. */
  readonly name: string;
  readonly line: number;
  /** The names that its parameters bind. */
  readonly parameters: readonly string[];
  readonly async: boolean;
  readonly #origin: Origin;
  /** Wrapping moves the functions of a file, but keeps their order. */
  readonly #index: number;
  readonly #code: Pick<WrapWithOptions, "pre" | "post"> = {};

  private constructor(origin: Origin, fn: Fn) {
    this.name = fn.name;
    this.line = origin.found.source.lineOf(startOf(fn));
    this.parameters = [...fn.parameters];
    this.async = fn.node.async;
    this.#origin = origin;
    this.#index = fn.index;
  }

  /** The one function that has this name, or is the innermost around this line, or both. */
  static find(
    source: string,
    options: WrappedFnOptions & { name?: string; line?: number },
  ): WrappedFn {
    const { name, line, ...rest } = { ...options };
    if (line === undefined ? typeof name !== "string" : !Number.isInteger(line)) {
      throw new UsageError("give the function's name as text, or its line as a whole number");
    }
    const origin = open(source, rest, line);
    const enable = name === undefined ? undefined : [name];
    const basic = select(origin.found, { enable });
    const alike = basic.length > 0 ? basic : select(origin.found, { enable, reach: "all" });
    const exact = alike.filter((fn) => fn.name === name);
    const all = (exact.length > 0 ? exact : alike).map((fn) => new WrappedFn(origin, fn));
    if (all.length === 1) return all[0];
    const wanted = [name && `named "${name}"`, line !== undefined && `at line ${line}`];
    const which = all.map((fn) => `${fn.name} at line ${fn.line}`).join(", ");
    const what = wanted.filter(Boolean).join(" ");
    throw new UsageError(
      `${rest.path}: ${
        which ? `several functions are ${what}: ${which}` : `no function is ${what}`
      }`,
    );
  }

  /** The functions that the selectors choose: by default, all that have a name. */
  static findAll(
    source: string,
    options: WrappedFnOptions & Options<SelectOptions & Pick<WrapOptions, "reach">>,
  ): WrappedFn[] {
    const { enable, disable, exported, anonymous, reach, ...rest } = { ...options };
    const selection = readOptions(
      { ...selectOptions, reach: wrapOptions.reach },
      { enable, disable, exported, anonymous, reach },
    );
    checkSelectors(selection);
    const origin = open(source, rest);
    return select(origin.found, selection).map((fn) => new WrappedFn(origin, fn));
  }

  /** The function at a jscodeshift path. `file` is the transform's first argument. */
  static fromPath(path: NodePath, file: WrappedFnOptions & { source: string }): WrappedFn {
    const { source, ...rest } = { ...file };
    const origin = open(source, rest);
    const offset = offsetOfPath(path, origin.found.source.text);
    const fn = origin.found.functions.findLast(({ node }) => contains(node, offset));
    if (!fn) throw origin.found.source.error("fnwrap finds no function here", offset);
    return new WrappedFn(origin, fn);
  }

  /** Wraps several functions, which were all found in `source`. */
  static apply(source: string, functions: Iterable<WrappedFn>): Result {
    const result: Result = { code: source, functions: [], skipped: [] };
    for (const fn of functions) {
      if (fn.#origin.source !== source) throw new UsageError(`${fn.name} is from another source`);
      if (fn.#code.pre === undefined && fn.#code.post === undefined) continue;
      const { code, functions, skipped } = fn.#wrapIn(result.code);
      result.code = code;
      result.functions.push(...functions);
      result.skipped.push(...skipped.map((skip) => ({ ...skip, line: fn.line })));
    }
    return result;
  }

  /** Statements before the body, as text or recast nodes. They may use `$fn` and `$args`. */
  setPreCode(code: WrapWithOptions["pre"]): this {
    this.#code.pre = code;
    return this;
  }

  /** Statements after a normal return. They also see `$ret`, and what the pre code declared. */
  setPostCode(code: WrapWithOptions["post"]): this {
    this.#code.post = code;
    return this;
  }

  /** The whole text with this function wrapped. Throws a `FileError` if it has to be skipped. */
  toSource(): string {
    const { source, file } = this.#origin;
    const { code, skipped } = WrappedFn.apply(source, [this]);
    if (skipped.length === 0) return code;
    const cause = `${this.name} cannot be wrapped: ${skipped[0].reason} (${skipped[0].code})`;
    throw new FileError(`${file.path}:${this.line}`, cause);
  }

  #wrapIn(text: string): Result {
    const { source, file, options, found } = this.#origin;
    const rewrite = wrapWith.prepare({ ...options, ...readOptions(wrapWith.options, this.#code) });
    const now = text === source ? found : surveyOf(text, file);
    const bom = text.length - now.source.text.length;
    const offset = bom + now.functions[this.#index].node.start;
    return rewrite(text, { ...file, lines: undefined, offset });
  }
}

function open(source: string, given: object, line?: number): Origin {
  const { import: imports, keepLines } = wrapWith.options;
  const { file, options } = readCall(source, given, { import: imports, keepLines });
  if (line !== undefined) file.lines = [[line, line]];
  return { source, file, options, found: surveyOf(source, file) };
}
