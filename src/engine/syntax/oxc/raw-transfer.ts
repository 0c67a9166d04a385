import type { ParserOptions } from "oxc-parser";
import { deserialize } from "oxc-parser/src-js/generated/deserialize/ts";
import { parseSyncRawImpl, returnBufferToCache } from "oxc-parser/src-js/raw-transfer/common";
import type { Parsed } from "./index.ts";

/** Builds the tree straight from the parser's memory, with no JSON between. */
export const read = (text: string, options: ParserOptions): Parsed =>
  parseSyncRawImpl("", text, options, (buffer, _, start, length) => {
    returnBufferToCache(buffer);
    return deserialize(buffer, text, start, length);
  });
