/* eslint-disable no-control-regex -- control characters are the subject */
import { sanitizeControlSequences } from "@logtape/logtape";

const UNUSUAL = /[\x00-\x1f\x7f-\x9f\\\u2028\u2029\ud800-\udfff]/;
// Some viewers break lines at the first two, and UTF-8 cannot hold half of a surrogate pair.
const UNSAFE_UNICODE = /[\u2028\u2029\p{Surrogate}]/gu;
const NAMED: Record<string, string> = { n: "\n", r: "\r", t: "\t", "\\": "\\" };

/** One line with no tab and no terminal code, from which `unescapeText` gives the text back. */
export function escapeText(text: string): string {
  if (!UNUSUAL.test(text)) return text;
  const doubled = text.replaceAll("\\", "\\\\").replaceAll("\t", "\\t");
  const plain = sanitizeControlSequences(doubled, { sgr: "escape", newlines: "escape" });
  return plain.replace(UNSAFE_UNICODE, unicodeEscape);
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
  return sanitizeControlSequences(text.replace(/\r?\n$/, ""), { newlines: "escape" });
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
