// Decides how an object prints: as a built-in, as a summary, by its name alone, or with its contents.
import { printFunction, printOpaque } from "./print-builtin.ts";
import { printContents } from "./print-contents.ts";
import { printError } from "./print-error.ts";
import { printPrimitive, printText } from "./print-primitive.ts";
import { mayHaveSummary, printSummary } from "./print-summary.ts";
import type { Printer } from "./printer.ts";
import { behindProxy } from "./reactive.ts";
import { isObject, lineageOf } from "./reflect.ts";
import type { Secrecy } from "./secrets.ts";

export function printNested(value: unknown, printer: Printer, secret: Secrecy): string {
  if (!isObject(value)) return printPrimitive(value, printer, secret);
  const { parent } = printer;
  try {
    const raw = behindProxy(value);
    return typeof raw === "string" ? raw : printObject(raw, printer, secret);
  } catch {
    // A revoked proxy in a browser, or a module's export before it is set.
    printer.parent = parent;
    return "[unreadable]";
  }
}

function printObject(value: object, printer: Printer, secret: Secrecy): string {
  if (typeof value === "function") return printFunction(value);
  const { parent } = printer;
  for (let around = parent; around; around = around.outer) {
    if (around.value === value) return "[Circular]";
  }
  const lineage = lineageOf(Object.getPrototypeOf(value));
  const name = lineage.name === "Object" ? "Object" : printText(lineage.name, false);
  let { base } = lineage;
  try {
    const text = printOpaque(value, base, name, printer, secret);
    if (text !== undefined) return text;
    if (base === "Map" || base === "Set") Reflect.get(globalThis[base].prototype, "size", value);
  } catch {
    // The program's own class, named like a built-in.
    base = "";
  }

  const depth = parent ? parent.depth + 1 : 0;
  const deepest = printer.pretty ? 4 : 2;
  // A summary is little longer than the name that would stand in its place.
  if (depth <= deepest + 1 && base !== "Error" && mayHaveSummary(value, lineage)) {
    printer.parent = { value, depth, outer: parent };
    const summary = printSummary(value, lineage, name, printer, secret);
    printer.parent = parent;
    if (summary !== undefined) return summary;
  }
  if (depth > deepest) {
    if (base === "Error") return printError(value, lineage.name, printer, secret);
    return name[0] === "[" ? name : `[${name}]`;
  }
  printer.parent = { value, depth, outer: parent };
  const text = printContents(value, base, name, printer, secret);
  printer.parent = parent;
  return text;
}
