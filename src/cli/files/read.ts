import fs from "node:fs";
import { decode, utf16Order } from "./encoding.ts";

const MAX_MEGABYTES = 20;

export function readSource(file: string): Buffer {
  if (fs.statSync(file).size > MAX_MEGABYTES * 1024 * 1024) {
    throw new Error(`larger than the limit of ${MAX_MEGABYTES} MB`);
  }
  return fs.readFileSync(file);
}

/** Every wrapped file does, so the others need not be decoded or parsed. */
export function mentionsFnwrap(bytes: Buffer): boolean {
  return (utf16Order(bytes) ? decode(bytes).text : bytes).includes("fnwrap");
}
