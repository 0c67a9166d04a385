import { escapeControls, quote } from "../core/escape.ts";
import { plural } from "../core/plural.ts";

export function printPrimitive(value: unknown, secret: boolean): string {
  switch (typeof value) {
    case "string":
      return secret ? "[redacted]" : printText(value, true);
    case "number":
      return value === 0 && 1 / value < 0 ? "-0" : "" + value;
    case "bigint":
      // Working out the digits of a huge one takes seconds.
      return value > 1e200 || value < -1e200 ? "[huge BigInt]" : value + "n";
    case "symbol":
      return printText(String(value), false);
    default:
      return "" + value;
  }
}

export function printText(text: string, quoted: boolean): string {
  let end = 200;
  if (text.length <= end) return quoted ? quote(text) : escapeControls(text);
  if (text.codePointAt(end - 1)! > 0xffff) end--;
  return printText(text.slice(0, end), quoted) + printRest(text.length - end, "character");
}

export function printRest(count: number, noun: string): string {
  return `... ${count} more ${plural(count, noun)}`;
}
