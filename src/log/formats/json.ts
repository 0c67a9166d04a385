// {"time":"2026-01-05T18:22:39.159642Z","level":"info","logger":"db","file":"/app/main.ts","line":3,"message":"ready","keys":{"req_id":7}}
// A stored format: files written by any version must stay readable.
import { LEVELS, type LogRecord } from "../record.ts";
import { OBJECT } from "../settings.ts";
import { escapeJson } from "./escape.ts";
import { type Format, trusted } from "./format.ts";
import { isoTime, parseTime } from "./time.ts";
import { keysAsJson } from "./values.ts";

const quote = (text: string): string => escapeJson(JSON.stringify(text));

/** JSON lines. */
export function jsonFormat(): Format {
  return trusted(({ time, level, logger, file, line, message, keys }) => {
    const name = logger && `,"logger":${quote(logger)}`;
    const place = file === undefined ? "" : `,"file":${quote(file)},"line":${line}`;
    const json = keysAsJson(keys);
    const rest = `"message":${quote(message)}${json && `,"keys":${json}`}`;
    return `{"time":"${isoTime(time)}","level":"${level}"${name}${place},${rest}}`;
  });
}

/** Throws or gives `undefined` for what is not a record. */
export function parseJson(text: string): LogRecord | undefined {
  const { time: stamp, level, logger = "", file, line, message, keys = {} } = JSON.parse(text);
  const time = parseTime(stamp, true);
  const placed = typeof file === "string" && Number.isInteger(line);
  const isRecord =
    !Number.isNaN(time) &&
    LEVELS.includes(level) &&
    typeof logger === "string" &&
    typeof message === "string" &&
    (placed || (file === undefined && line === undefined)) &&
    OBJECT.accepts(keys);
  return isRecord ? { time, level, logger, file, line, message, keys } : undefined;
}
