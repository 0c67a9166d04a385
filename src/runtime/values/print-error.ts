import { printString, printText } from "./print-primitive.ts";
import type { Printer } from "./printer.ts";
import { findProperty } from "./reflect.ts";
import type { Secrecy } from "./secrets.ts";

// `stack` is never read: that runs `Error.prepareStackTrace` and fixes its text too early.
export function printError(
  error: object,
  className: string,
  printer: Printer,
  secret: Secrecy,
): string {
  const name: unknown = findProperty(error, "name").value;
  const message: unknown = findProperty(error, "message").value;
  const title = printText(typeof name === "string" && name !== "Error" ? name : className, false);
  if (typeof message !== "string" || message === "") return title;
  return title + ": " + printString(message, printer, secret, false);
}
