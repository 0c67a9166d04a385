// All of oxc-parser that we use. The build bundles it, unchanged, as the module `#oxc-reader`.
import type { ParserOptions } from "oxc-parser";
import { parseSync } from "oxc-parser/src-js/bindings";
import keys from "oxc-parser/src-js/generated/visit/keys";
import { wrap } from "oxc-parser/src-js/wrap";
import type { Parsed } from "./index.ts";
import type * as RawTransfer from "./raw-transfer.ts";

export const childKeys = new Map(Object.entries(keys));

export const readJson = (text: string, options: ParserOptions): Parsed =>
  wrap(parseSync("", text, options));

/** Throws where the platform has no raw transfer: oxc's module for it then fails to load. */
export function readMemory(text: string, options: ParserOptions): Parsed {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would run at once
  return (require("./raw-transfer.ts") as typeof RawTransfer).read(text, options);
}
