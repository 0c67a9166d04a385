import { escapeControls, quote } from "../core/escape.ts";
import { plural } from "../core/plural.ts";
import type { Printer } from "./printer.ts";
import { findKnown, noteSecret, withHidden } from "./secret-flow.ts";
import { findShapes, mayHaveShape } from "./secret-shapes.ts";
import type { Secrecy } from "./secrets.ts";

export function printPrimitive(value: unknown, printer: Printer, secret: Secrecy): string {
  switch (typeof value) {
    case "string":
      return printString(value, printer, secret, true);
    case "number":
      if (secret === 3) return printString("" + value, printer, secret, false);
      return value === 0 && 1 / value < 0 ? "-0" : "" + value;
    case "bigint":
      if (secret === 3) return "[redacted]";
      // Working out the digits of a huge one takes seconds.
      return value > 1e200 || value < -1e200 ? "[huge BigInt]" : value + "n";
    case "symbol":
      return printText(String(value), false);
    default:
      return "" + value;
  }
}

export function printString(
  text: string,
  printer: Printer,
  secret: Secrecy,
  quoted: boolean,
): string {
  // fetch(url, { credentials: "include" })
  if (secret === 0 || (secret === 1 && /^(include|omit|same-origin)$/.test(text))) {
    return printScrubbed(text, printer, quoted);
  }
  // A lexer's `token = "+"` must not hide every other `"+"`.
  if (secret > 1 || text.length >= 6) noteSecret(printer, text);
  return "[redacted]";
}

/** Without the secrets in it. Only a little more than what prints is searched. */
export function printScrubbed(text: string, printer: Printer, quoted: boolean): string {
  const { known } = printer;
  const start = text.length > 600 ? text.slice(0, 600) : text;
  if (!printer.redact || (!known && !mayHaveShape(start))) return printText(text, quoted);
  const end = printedLength(text);
  const shown = withHidden(start, end, (hide) => {
    if (known) findKnown(start, known, hide);
    findShapes(start, (from, length) => {
      noteSecret(printer, start.slice(from, from + length));
      hide(from, length);
    });
  });
  if (shown === undefined) return printText(text, quoted);
  if (shown === "[redacted]") return shown;
  const rest = end < text.length ? printRest(text.length - end, "character") : "";
  return (quoted ? quote(shown) : escapeControls(shown)) + rest;
}

export function printText(text: string, quoted: boolean): string {
  const end = printedLength(text);
  if (end === text.length) return quoted ? quote(text) : escapeControls(text);
  return printText(text.slice(0, end), quoted) + printRest(text.length - end, "character");
}

function printedLength(text: string): number {
  if (text.length <= 200) return text.length;
  return text.codePointAt(199)! > 0xffff ? 199 : 200;
}

export function printRest(count: number, noun: string): string {
  return `... ${count} more ${plural(count, noun)}`;
}
