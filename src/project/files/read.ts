import fs from "node:fs";
import { decode, utf16Order } from "./encoding.ts";

const MEGABYTE = 1024 * 1024;
const MAX_MEGABYTES = 20;
/** Wrapping can take a file past the first limit, and it must still come out again. */
const MAX_WRAPPED_MEGABYTES = 100;

export function readSource(file: string): Buffer {
  const fits = fs.statSync(file).size <= MAX_WRAPPED_MEGABYTES * MEGABYTE;
  const bytes = fits && fs.readFileSync(file);
  if (bytes && (bytes.length <= MAX_MEGABYTES * MEGABYTE || mentionsFnwrap(bytes))) return bytes;
  throw new Error(`larger than the limit of ${MAX_MEGABYTES} MB`);
}

export function checkWrappedSize(bytes: Buffer): void {
  if (bytes.length <= MAX_WRAPPED_MEGABYTES * MEGABYTE) return;
  throw new Error(`would grow past the limit of ${MAX_WRAPPED_MEGABYTES} MB for a wrapped file`);
}

/** Every wrapped file does, so the others need not be decoded or parsed. */
export function mentionsFnwrap(bytes: Buffer): boolean {
  return (utf16Order(bytes) ? decode(bytes).text : bytes).includes("fnwrap");
}
