import {
  boundNames,
  type Call,
  type Comment,
  type FunctionNode,
  type Node,
} from "../syntax/ast.ts";
import type { FoundLayer } from "../layer.ts";

export const REACHES = ["all", "basic"] as const;
export type Reach = (typeof REACHES)[number];

/** Where a function stands, and what it is called there. */
export interface Naming {
  name: string;
  /** What it is called without regard to its purpose or file: `default`, `module/get`. Older wrappers have this name. */
  plainName: string;
  /** What the callbacks in it are named after: the `Cart` of `Cart/onClick`. */
  owner: string;
  /** The language gives it no name. */
  anonymous: boolean;
  /** The least `--reach` that takes it. A plain callback has none. */
  reach: Reach | undefined;
  /** It is given to `memo`, `forwardRef` or their like. */
  isComponent: boolean;
  /** The variable that holds it. */
  binding?: string;
  /** The class that it is a member of. */
  className?: string;
  role: "declaration" | "method" | "constructor" | "get" | "set" | "value";
  /** The node that holds it, past any parentheses and casts. */
  holder: Node;
  /** What holds the object or array that it is in, however deep. Without one, `holder`. */
  outerHolder: Node;
  /** The callback of a test or of a set-up hook. */
  isTest?: boolean;
}

/** What stands between a function and our import: it runs, or is read, apart from its file. */
export type Barrier =
  "as-text" | "mock-factory" | "worklet" | "export-getter" | "decorator-argument" | "in-signature";

/**
 * What a compiler needs to find as it was written: the function with `all` those inside it, its
 * `body`, its `statements` at the top of the body, or its `awaits` outside any closure.
 */
export type Reading = "all" | "body" | "statements" | "awaits";

/** One of the user's functions. Closures that we inserted are seen through. */
export interface Fn extends Naming {
  node: FunctionNode;
  parent: Fn | undefined;
  children: Fn[];
  /** Its place among the file's functions, which no layer changes. */
  index: number;
  parameters: string[];
  /** The values of its `return` statements, or its body if that is an expression. */
  results: Node[];
  bareReturns: number;
  /** Its variables, and those of them that are declared with `var`. */
  variables: string[];
  vars: string[];
  /** The parameters that are assigned to. */
  reassigned: string[];
  callsHook: boolean;
  hasJsx: boolean;
  /** Complete only after `markBarriers`. */
  barrier: Barrier | undefined;
  /** Set by `markReadings`. */
  reading: Reading | undefined;
  /** Outermost first. */
  layers: FoundLayer[];
  /** Says that its block was an expression. */
  marker: Comment | undefined;
  recurCalls: Call[];
}

/** V8 is slow to copy a literal that has `[]` in it, and to spread into one. */
export function newFn(
  node: FunctionNode,
  naming: Naming,
  parent: Fn | undefined,
  index: number,
): Fn {
  const parameters: string[] = [];
  for (let at = 0; at < node.params.length; at++) boundNames(node.params[at], parameters);
  // prettier-ignore
  const {
    name, plainName, owner, anonymous, reach, binding, className, role, holder, isTest, isComponent, outerHolder,
  } = naming;
  // prettier-ignore
  return {
    name, plainName, owner, anonymous, reach, binding, className, role, holder, isTest, isComponent, outerHolder,
    node, parent, index, parameters, bareReturns: 0, callsHook: false, hasJsx: false,
    barrier: undefined, reading: undefined, marker: undefined,
    children: none(), results: none(), variables: none(), vars: none(), reassigned: none(), layers: none(), recurCalls: none(),
  };
}

const none = (): never[] => [];

export function someAround(fn: Fn | undefined, test: (fn: Fn) => boolean): boolean {
  for (; fn; fn = fn.parent) if (test(fn)) return true;
  return false;
}

/** The statements of the body, inside all layers. */
export function userStatements({ node, layers }: Fn): Node[] {
  const innermost = layers.findLast(({ inner }) => inner?.type === "BlockStatement");
  const body = innermost?.inner ?? node.body;
  if (body.type !== "BlockStatement") return [];
  const from = innermost?.keptFrom;
  return from ? body.body.filter(({ start }) => start >= from) : body.body;
}

/** Where it starts for a reader: a method's name may stand lines above its parameters. */
export const startOf = (fn: Fn): number =>
  "key" in fn.holder ? Math.min(fn.holder.key.start, fn.node.start) : fn.node.start;
