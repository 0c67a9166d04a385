import { printText } from "./print-primitive.ts";
import { findProperty } from "./reflect.ts";

// `stack` is never read: that runs `Error.prepareStackTrace` and fixes its text too early.
export function printError(error: object, className: string): string {
  const name: unknown = findProperty(error, "name").value;
  const message: unknown = findProperty(error, "message").value;
  const title = printText(typeof name === "string" && name !== "Error" ? name : className, false);
  return typeof message === "string" && message ? title + ": " + printText(message, false) : title;
}
