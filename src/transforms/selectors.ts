import { type Fn, isRef, matchesAny, type Reach, REACHES, UsageError } from "../engine/index.ts";
import type { Transform } from "./transform.ts";

export interface SelectOptions {
  enable?: readonly string[];
  disable?: readonly string[];
  exported?: boolean;
  anonymous?: boolean;
}

export interface WrapOptions extends SelectOptions {
  reach?: Reach;
  enableArgs?: readonly string[];
  disableArgs?: readonly string[];
  keepLines?: boolean;
}

export const selectOptions: Transform<SelectOptions>["options"] = {
  enable: { type: "list", value: "names", help: "only these functions (Cart.*, add)" },
  disable: { type: "list", value: "names", help: "all but these functions" },
  exported: {
    type: "flag",
    help: "only exported functions and public members of exported classes",
  },
  anonymous: { type: "flag", help: "callbacks too, named after where they stand" },
};

export const wrapOptions: Transform<WrapOptions>["options"] = {
  ...selectOptions,
  reach: {
    type: "text",
    value: "level",
    choices: REACHES,
    help: "all, the default for tracing, takes handlers, hooks' callbacks and component files too",
  },
  enableArgs: { type: "list", value: "names", help: "show only these arguments" },
  disableArgs: { type: "list", value: "names", help: "show all but these arguments" },
  keepLines: { type: "flag", help: "add and indent no line, so that line numbers stay true" },
};

export function checkSelectors(options: WrapOptions): void {
  if (options.enable && options.disable) {
    throw new UsageError("--enable and --disable cannot be used together");
  }
  if (options.enableArgs && options.disableArgs) {
    throw new UsageError("--enable-args and --disable-args cannot be used together");
  }
}

export function shownArguments({ enableArgs, disableArgs }: WrapOptions): (fn: Fn) => string[] {
  const isListed = matchesAny(enableArgs ?? disableArgs ?? []);
  return (fn) =>
    fn.parameters.filter(
      (name) => isListed(name) === (enableArgs !== undefined) && !isRef(fn, name),
    );
}

export const reachOf = (
  { defaultReach = "basic" }: Pick<Transform, "defaultReach">,
  { reach }: Pick<WrapOptions, "reach">,
): Reach => reach ?? defaultReach;
