import { createRequire } from "node:module";
import type * as Oxc from "oxc-parser";

export type Parsed = Pick<Oxc.ParseResult, "program" | "comments" | "errors">;

let loaded: typeof Oxc | undefined;
let rawTransfer = true;

/** Loaded on first use, since `--help` and `unwrap` on a clean tree parse nothing. */
function oxc(): typeof Oxc {
  return (loaded ??= createRequire(import.meta.url)("oxc-parser") as typeof Oxc);
}

export const childKeys = (type: string): readonly string[] => oxc().visitorKeys[type] ?? [];

export function parseWithOxc(text: string, options: Oxc.ParserOptions): Parsed {
  if (rawTransfer) {
    try {
      return oxc().parseSync("", text, { ...options, rawTransfer });
    } catch (error) {
      if (isStackOverflow(error)) throw error;
      // Raw transfer reserves gigabytes of address space, which a limit may refuse.
      rawTransfer = false;
    }
  }
  return oxc().parseSync("", text, options);
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes("call stack");
