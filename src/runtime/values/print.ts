import { escapeControls, quote } from "../core/escape.ts";
import type { Site } from "../core/site.ts";
import { printObject, type Printer } from "./print-object.ts";
import { findProperty, isObject, isProxy, lineageOf } from "./reflect.ts";
import { isSecretName } from "./secrets.ts";

/** Never throws. `name` is the parameter or key that holds the value, which may mark a secret. */
export function printValue(value: unknown, site: Site, name = ""): string {
  if (typeof value === "number" && value !== 0) return "" + value;
  const redact = site.redact !== false;
  const secret = redact && isSecretName(name);
  if (!isObject(value)) return printPrimitive(value, secret);
  const pretty = site.pretty === true;
  return printNested(
    value,
    { pretty, redact, room: pretty ? 8000 : 2000, parent: undefined },
    secret,
  );
}

export function printNested(value: unknown, printer: Printer, secret: boolean): string {
  if (!isObject(value)) return printPrimitive(value, secret);
  const { parent } = printer;
  try {
    return printObject(value, printer, secret);
  } catch {
    // A revoked proxy in a browser, or a module's export before it is set.
    printer.parent = parent;
    return "[unreadable]";
  }
}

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
  return `... ${count} more ${noun}${count === 1 ? "" : "s"}`;
}

/** `a = 1, b = 2` */
export function printArguments(args: object, site: Site): string {
  let text = "";
  for (const name of Object.keys(args)) {
    if (site.hide !== undefined && site.hide.includes(name)) continue;
    const value = printValue((args as Record<string, unknown>)[name], site, name);
    text += (text === "" ? name : ", " + name) + " = " + value;
  }
  return text;
}

/** An error as `RangeError: too big`, without its properties, and anything else as a value. */
export function printThrown(thrown: unknown, site: Site): string {
  try {
    if (isObject(thrown) && !isProxy(thrown)) {
      const { name, base } = lineageOf(Object.getPrototypeOf(thrown));
      if (base === "Error") return printError(thrown, name);
    }
  } catch {
    // It only looked like an error.
  }
  return printValue(thrown, site);
}

// `stack` is never read: that runs `Error.prepareStackTrace` and fixes its text too early.
export function printError(error: object, className: string): string {
  const name: unknown = findProperty(error, "name").value;
  const message: unknown = findProperty(error, "message").value;
  const title = printText(typeof name === "string" && name !== "Error" ? name : className, false);
  return typeof message === "string" && message ? title + ": " + printText(message, false) : title;
}
