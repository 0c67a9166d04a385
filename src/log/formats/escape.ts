/* eslint-disable no-control-regex -- control characters are the subject */
import { sanitizeControlSequences } from "@logtape/logtape";
import { unicodeEscape } from "../../runtime/core/escape.ts";

const UNUSUAL = /[\x00-\x1f\x7f-\x9f\\\u2028\u2029\ud800-\udfff]/;
// Some viewers break lines at the first two, and UTF-8 cannot hold half of a surrogate pair.
const UNSAFE_UNICODE = /[\u2028\u2029\p{Surrogate}]/gu;
const CONTROLS = /[\x00-\x1f\x7f-\x9f]+/g;
const NAMED: Record<string, string> = { n: "\n", r: "\r", t: "\t", "\\": "\\" };

/** One line with no tab and no terminal code, from which `unescapeText` gives the text back. */
export function escapeText(text: string): string {
  if (!UNUSUAL.test(text)) return text;
  const doubled = text.replaceAll("\\", "\\\\").replaceAll("\t", "\\t");
  return escapeControls(doubled).replace(UNSAFE_UNICODE, unicodeEscape);
}

export function unescapeText(text: string): string {
  return text.replace(/\\([nrt\\]|x[\da-f]{2}|u[\da-f]{4})/g, (_, code: string) =>
    code.length === 1 ? NAMED[code] : String.fromCharCode(parseInt(code.slice(1), 16)),
  );
}

/** `JSON.stringify` leaves these as they are. */
export function escapeJson(json: string): string {
  return json.replace(/[\x7f-\x9f\u2028\u2029]/g, unicodeEscape);
}

/** For what a caller's format gives, which may be coloured and may end its own line. */
export function oneLine(text: string): string {
  const line = text.replace(/\r?\n$/, "").replace(/[\u2028\u2029]/g, unicodeEscape);
  if (!line.includes("\x1b")) return escapeControls(line);
  return sanitizeControlSequences(line, { newlines: "escape" });
}

// The sanitizer copies a character at a time, which takes some 30 bytes for each of a long text.
function escapeControls(text: string): string {
  return text.replace(CONTROLS, (run) =>
    sanitizeControlSequences(run, { sgr: "escape", newlines: "escape" }),
  );
}
