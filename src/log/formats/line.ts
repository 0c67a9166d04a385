// [2026-01-05 18:22:39.159642][INFO][main.ts:3][db] ready<tab>{"req_id":7}
// A stored format: files written by any version must stay readable.
import path from "node:path";
import { LEVELS, type Level, type LogRecord } from "../record.ts";
import { BOOLEAN, checkOptions, OBJECT, rule } from "../settings.ts";
import { escapeText, unescapeText } from "./escape.ts";
import { type Format, trusted } from "./format.ts";
import { parseTime, timeFormat } from "./time.ts";
import { keysAsJson } from "./values.ts";

export interface LineFormatOptions {
  /** Default: `%Y-%m-%d %H:%M:%S.%6f`. */
  time?: string;
  /** Default: local time. */
  utc?: boolean;
}

const PATTERN = rule(
  "a time pattern without ] or control characters",
  (value) => typeof value === "string" && /^[^\]\p{Cc}]*$/u.test(value),
);
const TAGS = Object.fromEntries(LEVELS.map((level) => [level, `][${level.toUpperCase()}]`]));
const LINE =
  /^\[([^\]]*)\]\[(TRACE|DEBUG|INFO|WARN|ERROR)\](?:\[([^\]]*):(\d+)\])?(?:\[([^\]]+)\])? ([^\t]*)(?:\t(.*))?$/s;

/** The default format. */
export function lineFormat(options: LineFormatOptions = {}): Format {
  checkOptions("lineFormat", options, { time: PATTERN, utc: BOOLEAN });
  const time = timeFormat(options.time ?? "%Y-%m-%d %H:%M:%S.%6f", options);
  return trusted((record) => `[${time(record.time)}${TAGS[record.level]}${afterLevel(record)}`);
}

export function afterLevel({ file, line, logger, message, keys }: LogRecord): string {
  const place = file === undefined ? "" : `[${inBrackets(path.basename(file))}:${line}]`;
  // A logger named `shard:1` must not read as a file and line.
  const name = logger && `[${inBrackets(logger).replace(/:(?=\d+$)/, "\\x3a")}]`;
  const json = keysAsJson(keys);
  return `${place}${name} ${escapeText(message)}${json && `\t${json}`}`;
}

function inBrackets(text: string): string {
  return escapeText(text).replaceAll("]", "\\x5d");
}

/** Throws or gives `undefined` for what is not a record. */
export function parseLine(text: string, utc: boolean): LogRecord | undefined {
  const match = LINE.exec(text);
  if (!match) return undefined;
  const [, time, level, file, line, logger = "", message, json = "{}"] = match;
  const keys = JSON.parse(json);
  if (!OBJECT.accepts(keys)) return undefined;
  return {
    time: parseTime(time, utc),
    level: level.toLowerCase() as Level,
    logger: unescapeText(logger),
    file: file && unescapeText(file),
    line: line === undefined ? undefined : Number(line),
    message: unescapeText(message),
    keys,
  };
}
