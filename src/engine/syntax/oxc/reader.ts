// All of oxc-parser that we use, built into the one module `#oxc-reader` by scripts/adapt-oxc.js.
import type { ParserOptions } from "oxc-parser";
import { parseSync, rawTransferSupported } from "oxc-parser/src-js/bindings";
import { deserialize } from "oxc-parser/src-js/generated/deserialize/ts";
import keys from "oxc-parser/src-js/generated/visit/keys";
import { parseSyncRawImpl, returnBufferToCache } from "oxc-parser/src-js/raw-transfer/common";
import { wrap } from "oxc-parser/src-js/wrap";
import { setCurrent } from "./deferred.ts";
import type { Parsed } from "./index.ts";

export const childKeys = new Map(Object.entries(keys));

export const readJson = (text: string, options: ParserOptions): Parsed =>
  wrap(parseSync("", text, options));

/** Throws where the platform has no raw transfer. */
export function readMemory(text: string, options: ParserOptions): Parsed {
  if (!rawTransferSupported()) throw new Error("this platform has no raw transfer");
  // The same text gives the same addresses again.
  const load = (): Parsed => {
    setCurrent(undefined);
    return parseSyncRawImpl("", text, options, (buffer, _, start, length) => {
      returnBufferToCache(buffer);
      setCurrent(load);
      return deserialize(buffer, text, start, length);
    });
  };
  return load();
}
