// The compilers that read functions as they are written, and how to tell what each one reads.
import type { Reading } from "../fn.ts";

/** A compiler that looks for a call, a tagged template or a decorator. */
export interface Reader {
  /** The module that the callee comes from. Without it, the callee's last name is all that counts. */
  from?: RegExp;
  /** The callee under its exported name, as in `create` or `styled.div`. A default import is `default`. */
  callee: RegExp;
  /** A JSX attribute that it takes as it does a call, in a file that imports the module. */
  attribute?: string;
  /** What it does to the functions among the arguments. */
  reads?: Reading;
  /** It reads only a function that is an argument, or that is under one of these keys of one. */
  keys?: readonly string[];
  /** It reads only a function whose parameters or body match. */
  having?: { parameters?: RegExp; body?: RegExp };
  /** It works out the arguments' values, and so runs the one `return` of each function that they call. */
  evaluates?: true;
}

const ANY = /^/;
const ANGULAR = /^@angular\/core$/;
const QWIK = /^@(?:builder\.io\/qwik|qwik\.dev\/core)$/;

/** unctx restores the context after each `await` of the function itself, but of none inside it. */
const awaits = (callee: RegExp, ...keys: string[]): Reader => ({
  callee,
  keys,
  // The `await` before a wrapper's own call is not the function's.
  having: { body: /\bawait\b(?!\s+[\w$]+\.(?:trace|logfn|context|wrap)Async\()/ },
  reads: "awaits",
});

const styles = (from: RegExp, callee: RegExp): Reader => ({
  from,
  callee,
  reads: "all",
  evaluates: true,
});

const ANGULAR_DECORATORS: Reader = {
  from: ANGULAR,
  callee:
    /^(?:Component|Directive|NgModule|Pipe|Input|Output|Host(?:Binding|Listener)|(?:View|Content)Child(?:ren)?)$/,
  evaluates: true,
};

export const READERS: readonly Reader[] = [
  ANGULAR_DECORATORS,
  { from: ANGULAR, callee: /^forwardRef$/, keys: [], reads: "body" },

  awaits(/^(?:withAsyncContext|defineNuxtRouteMiddleware)$/),
  awaits(/^defineNuxtPlugin$/, "setup"),
  awaits(/^defineNuxtComponent$/, "setup", "asyncData"),
  awaits(/^definePageMeta$/, "middleware", "validate"),

  styles(/stylex|^react-strict-dom$/, /(?:^|\.)(?:create|createTheme|define[A-Z]\w*|keyframes)$/),
  {
    ...styles(/^@compiled\/react$|^@atlaskit\/css$/, /^(?:styled|css|cssMap|keyframes)\b/),
    attribute: "css",
  },
  styles(/^@linaria\/|^linaria\b|^@pigment-css\/|^next-yak$/, /^(?:styled|css|keyframes)\b/),
  styles(/(?:^|\/)styled-system\/(?:css|jsx)$/, /^(?:styled|css|cva|sva)\b/),

  // The bundler finds a page's chunks by the `import()` in the loader.
  {
    from: /^next\/dynamic$|^@loadable\/component$/,
    callee: ANY,
    keys: ["loader"],
    having: { body: /\bimport\(/ },
    reads: "body",
  },

  // Qwik turns destructured props into reads where they are used. One at the top renders it all again.
  { from: QWIK, callee: /^component\$$/, keys: [], having: { parameters: /^\{/ }, reads: "body" },
  { from: QWIK, callee: /^sync\$$/, reads: "all" },
];

/** A statement that a compiler looks for in the function itself. */
interface Mark {
  /** Any statement of a constructor, or the first of any function. */
  at: "constructor" | "start";
  /** Sticky, and tried where the statement starts. */
  statement: RegExp;
  reads: Reading;
}

export const MARKS: readonly Mark[] = [
  { at: "start", statement: /\$inspect\s*\.\s*trace\b/y, reads: "body" },
  // Svelte declares a field by `this.left = $state(0)` only at the top level of a constructor.
  {
    at: "constructor",
    statement: /this\s*(?:\.\s*#?[\p{ID_Continue}$]+|\[[^\]]+\])\s*=[\s(]*\$(?:state|derived)\b/uy,
    reads: "statements",
  },
];

/** The function is compiled for a sandbox or a GPU, where the runtime cannot go. */
export const DIRECTIVES: ReadonlySet<string> = new Set(["use workflow", "use gpu"]);
