import { createRequire } from "node:module";
import type * as Oxc from "oxc-parser";
import type * as Reader from "./reader.ts";

export type Parsed = Pick<Oxc.ParseResult, "program" | "comments" | "errors">;

/** Up to this many characters in all, JSON takes less time than setting up raw transfer does. */
const WORTH_RAW_TRANSFER = 20_000;

let loaded: typeof Reader | undefined;
let rawTransfer = true;
let characters = 0;

/** Loaded on first use, since `--help` and `unwrap` on a clean tree parse nothing. */
function reader(): typeof Reader {
  return (loaded ??= createRequire(import.meta.url)("#oxc-reader") as typeof Reader);
}

export const childKeys = (type: string): readonly string[] => reader().childKeys.get(type) ?? [];

/** For a short text, such as the code of `--pre`. */
export const parsePlainly = (text: string, options: Oxc.ParserOptions): Parsed =>
  reader().readJson(text, options);

/** A TypeScript tree, whatever the language, so that all files have nodes of one shape. */
export function parseWithOxc(text: string, options: Oxc.ParserOptions): Parsed {
  const typed = { astType: "ts", ...options } as const;
  characters += text.length;
  if (rawTransfer && characters > WORTH_RAW_TRANSFER) {
    try {
      return reader().readMemory(text, typed);
    } catch (error) {
      if (isStackOverflow(error)) throw error;
      // Raw transfer reserves gigabytes of address space, which a limit may refuse.
      rawTransfer = false;
    }
  }
  return parsePlainly(text, typed);
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes("call stack");
