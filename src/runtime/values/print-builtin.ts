import { printPrimitive, printText } from "./print-primitive.ts";
import type { Printer } from "./printer.ts";
import { builtinNumber, findProperty, sourceOf } from "./reflect.ts";
import type { Secrecy } from "./secrets.ts";

/** `fn` is no proxy. */
export function printFunction(fn: object): string {
  const given: unknown = Object.getOwnPropertyDescriptor(fn, "name")?.value;
  const name = typeof given === "string" ? printText(given, false) : "";
  if (Object.prototype.hasOwnProperty.call(fn, "prototype") && /^class[\s{]/.test(sourceOf(fn)))
    return `[class ${name || "(anonymous)"}]`;
  return name ? `[Function: ${name}]` : "[Function (anonymous)]";
}

/** The built-ins that have no entries to list. Throws for a class that only shares a name. */
export function printOpaque(
  value: object,
  base: string,
  name: string,
  printer: Printer,
  secret: Secrecy,
): string | undefined {
  switch (base) {
    case "Date":
      return isNaN(Date.prototype.getTime.call(value))
        ? "Invalid Date"
        : Date.prototype.toISOString.call(value);
    case "RegExp":
      return printRegExp(value);
    case "URL":
      return printUrl(value, printer, secret);
    case "String":
    case "Number":
    case "Boolean":
    case "BigInt":
    case "Symbol": {
      const prototype: { valueOf(): unknown } = globalThis[base].prototype;
      return `[${base}: ${printPrimitive(prototype.valueOf.call(value), printer, secret)}]`;
    }
    case "ArrayBuffer":
    case "SharedArrayBuffer":
    case "DataView":
      return `${name} { byteLength: ${printPrimitive(builtinNumber(value, "byteLength"), printer, 0)} }`;
    case "Promise":
    case "WeakMap":
    case "WeakSet":
    case "WeakRef":
      return name + " { ... }";
    default:
      return undefined;
  }
}

// `flags` and `toString` read properties that a subclass may have made getters of.
function printRegExp(value: object): string {
  const source: string = Reflect.get(RegExp.prototype, "source", value);
  const flags = "hasIndices global ignoreCase multiline dotAll unicode unicodeSets sticky"
    .split(" ")
    .map((flag, i) => (Reflect.get(RegExp.prototype, flag, value) ? "dgimsuvy"[i] : ""));
  return `/${printText(source, false)}/${flags.join("")}`;
}

// A URL's password and query often hold secrets under no name that would give them away.
function printUrl(value: object, printer: Printer, secret: Secrecy): string | undefined {
  const href: unknown = findProperty(value, "href").value;
  if (typeof href !== "string") return undefined;
  const address = href.replace(/\/\/[^/?#]*@/, "//").replace(/([?#]).*/, "$1...");
  return "URL " + printPrimitive(address, printer, secret);
}
