import type { LineRange } from "../engine/index.ts";
import type { Frame } from "./select/frames.ts";

/** A file to rewrite, and which of its functions. */
export interface Target {
  /** Absolute, with links resolved. */
  path: string;
  size: number;
  /** Given by name, so it is wrapped even if it looks generated. */
  named?: boolean;
  /** A component file that was only come across, so it takes `--reach all`. */
  needsReach?: boolean;
  lines?: LineRange[];
  /** From `file.ts:42`. Each must match a function. */
  namedLines?: number[];
  /** From git: the earlier text, or `null` for a new file. Only what differs is selected. */
  base?: string | null;
  /** From a stack trace. Only the functions of these frames are selected. */
  frames?: Frame[];
  /** For `run --against`: only the functions of these names are selected. */
  names?: string[];
  /** For `sync`: the rules that reach the file, by their places in the config. */
  rules?: number[];
  /** For `sync`: a rule leaves the file out because a hook runs its code. */
  isHookModule?: boolean;
  /** The functions whose wrapper would not compile. */
  typeErrors?: number[];
  /** The file's time when it was type-checked. */
  modifiedAt?: number;
}
