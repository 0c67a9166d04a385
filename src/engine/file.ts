import type { Habits } from "./imports/order.ts";

export const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/i.test(path);

export const isComponent = (path: string): boolean => /\.(?:vue|svelte|astro)$/i.test(path);

export type ModuleKind = "esm" | "cjs";

/** How a file imports. */
export interface Imports {
  all: readonly string[];
  /** Without those of `import type`, which no host resolves. */
  loaded: readonly string[];
  /** New imports are calls of `require` in TypeScript. */
  byRequire: boolean;
}

/** Lines from 1, both ends included. 3.5 is the place between lines 3 and 4. */
export type LineRange = readonly [first: number, last: number];

/** What the engine cannot read from a file's text. Only `path` is required. */
export interface FileContext {
  /** Gives the language by its extension, and is shown in messages. */
  path: string;
  /** The path that `{file}` and `call.file` show at run time. Default: `path`. */
  pathInPackage?: string;
  /** The path that a trace shows under `fnwrap run`. Default: `path`. */
  pathInProject?: string;
  /** The `type` of the nearest package.json. */
  packageType?: "module" | "commonjs";
  /** TypeScript here may not use `import … from`: CommonJS under `verbatimModuleSyntax`. */
  importEquals?: boolean;
  /**
   * Lets TypeScript that imports and exports no value use `require`, as Node needs it to. `typed`
   * gives the call a type. Without `isDeclared`, only a file that calls `require` itself may.
   */
  plainRequire?: { typed: boolean; isDeclared: boolean };
  /** Whether a page loads this file as a classic script. Asked only if its text leaves that open. */
  isPageScript?: () => boolean;
  /** In an Angular project, the names of the functions that its compiler calls from any file. */
  calledByAngular?: () => ReadonlySet<string>;
  /** The compiler's target is ES5 or lower, as it is by default. */
  es5?: boolean;
  /** The compiler's option of that name is on. */
  isolatedDeclarations?: boolean;
  /** Only the innermost functions around these lines are selected. */
  lines?: readonly LineRange[];
  /** Only functions with these values of `Fn.index` are selected. */
  among?: ReadonlySet<number>;
  /** For `sync`: the rules that reach this file, by their places in the config. */
  rules?: readonly number[];
  /** Only the innermost function at this position is selected, named or not. */
  offset?: number;
  /** The functions, by `WrappedRange.id`, whose wrapper caused a type error. Asks for `ranges`. */
  typeErrors?: readonly number[];
  /** `typeErrors` are final, and go into the source for later commands to see. */
  recordsTypeErrors?: boolean;
  /** The package uses Vue or Svelte and nothing like React, so `useRoute()` is a plain function. */
  hasNoHooks?: boolean;
  /** Present when the project is formatted by Prettier. */
  prettier?: {
    printWidth?: number;
    trailingComma?: "all" | "es5" | "none";
    singleQuote?: boolean;
    semi?: boolean;
    bracketSpacing?: boolean;
  };
  /** With this, new imports stand where the project's order has them. Without, they come first. */
  importOrder?: {
    habits(): Habits;
    /** Whether loading this import of the file may load the file itself. */
    leadsBack(specifier: string): boolean;
  };
  /** The exports of this file that the transform's references name. */
  hooks?: readonly string[];
  /** Whether a reference's module is this file. */
  isOwnModule?: (module: string) => boolean;
  /** How this file imports the runtime. Asked only when an import is added. Default: `fnwrap/runtime`. */
  runtimeSpecifier?: (kind: ModuleKind, imports: Imports) => string;
  /** How this file imports a reference's local module, which is given as the user wrote it. */
  localSpecifier?: (module: string, imports: Imports) => string;
}

export interface Skip {
  name: string;
  line: number;
  code: string;
  reason: string;
}

export type Refusal = Pick<Skip, "code" | "reason">;

export const isRefusal = (it: object | undefined): it is Refusal =>
  it !== undefined && "reason" in it;

/** Where a function that was just wrapped stands in the new text. Columns count from 1. */
export interface WrappedRange {
  id: number;
  name: string;
  start: { line: number; column: number };
  end: { line: number; column: number };
}

export interface Rewrite {
  code: string;
  /** The functions that were wrapped, or unwrapped. */
  functions: string[];
  /** From `sync`: the functions that only lost a wrapper, and the rules that select any function. */
  unwrapped?: string[];
  usedRules?: number[];
  /** From `unwrap`, each is a wrapper that had to stay, which is a failure. */
  skipped: Skip[];
  /** How many functions the selectors matched, skipped and already wrapped ones included. */
  matched: number;
  /** How many more functions without a wrapper `--reach all` would select. */
  beyondReach?: number;
  /** How many of the wrapped functions are not async but evidently return a promise. */
  returningPromises: number;
  /** Each before those inside it. Only if the file has `typeErrors`. */
  ranges?: WrappedRange[];
  /** The specifier by which `code` imports the runtime. */
  runtime?: string;
}
