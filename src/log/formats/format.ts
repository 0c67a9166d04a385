import type { LogRecord } from "../record.ts";
import { oneLine } from "./escape.ts";

/** Gives a record's line. Line breaks inside it are escaped. */
export type Format = (record: LogRecord) => string;

const escaping = new WeakSet<Format>();

/** Marks a format that does its own escaping. */
export function trusted(format: Format): Format {
  escaping.add(format);
  return format;
}

/** Whatever the format, a message cannot start a line of its own. */
export function guarded(format: Format): Format {
  return escaping.has(format) ? format : (record) => oneLine(String(format(record)));
}
