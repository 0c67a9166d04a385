import type { Node, Span } from "./syntax/ast.ts";
import type { Edit } from "./splice/edits.ts";
import type { ReadCall } from "./forms/read-call.ts";

export const KINDS = ["trace", "logfn", "context", "wrap"] as const;
export type Kind = (typeof KINDS)[number];

/** Source text, as opposed to a string that must stay text. */
export interface Code {
  code: string;
}
export type Value = string | number | boolean | readonly string[] | Code;

/** A call of the runtime, around the body or only before it. */
export interface CallLayer {
  kind: Kind;
  entryOnly?: boolean;
  options: Record<string, Value | undefined>;
  /** The parameters that are printed. */
  shown: readonly string[];
  /** More parameters that the runtime needs. */
  hidden?: readonly string[];
  /** The runtime is also given `this`, if the body has a use for it. */
  watchesThis?: boolean;
  /** It needs no result, only errors. `from-start`: it also counts or times the call. */
  errorsOnly?: "at-throw" | "from-start";
  /** Hooks are given the arguments, and may use them at any time in the call. */
  keepsArgs?: boolean;
  /** A hook decides whether and how often the body runs, which takes a closure. */
  controlsBody?: boolean;
  /** A name under which the runtime hands the body a value. */
  binds?: string;
  /** A function that the runtime calls with the result. */
  post?: Code;
}

/** Statements of the user's, before the body. */
export interface CodeLayer extends Code {
  role: "enter" | "pre" | "prologue" | "bind";
  declares: readonly string[];
}

/** What a transform says to insert. The engine knows how. */
export type Layer = CallLayer | CodeLayer;

export const isCodeLayer = (layer: Layer): layer is CodeLayer => "role" in layer;
export const surroundsBody = (layer: Layer): layer is CallLayer =>
  !isCodeLayer(layer) && !layer.entryOnly;

/** A layer that is in the source. */
export interface FoundLayer {
  kind: Kind;
  form: "closure" | "in-place" | "catch" | "handle" | "lead";
  start: number;
  /** Of users' code between markers: equal for two layers that do the same. */
  identity?: string;
  /** That code, `before` an editor's renames in it or after. */
  written?(time: "before" | "now"): CodeLayer;
  /** The runtime call, whose arguments are ours but for `closure`. */
  call?: ReadCall;
  closure?: Node;
  /** The call with its `await` and parentheses. */
  whole?: Node;
  /** What the layer surrounds. */
  inner?: Node;
  /** The variable that an in-place layer or a handle declares. */
  variable?: string;
  /** The statements that end a handle's call. */
  exits?(): Node[];
  /** Where the user's code starts in `inner`, if not at once. */
  keptFrom?: number;
  /** All of a lead, or the declaration of a handle. */
  span?: Span;
  /** Why taking it off could lose someone's work. `isUsers` tells their code from other layers'. */
  edited(isUsers: (position: number) => boolean): string | undefined;
  remove(): Edit[];
}

/** A closure that gives an expression, as in `() => a / 2`, and has no block. */
export const holdsExpression = ({ form, inner }: FoundLayer): boolean =>
  form === "closure" && inner!.type !== "BlockStatement";
