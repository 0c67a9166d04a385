// What an object holds: the items of a list, the entries of a collection, or its properties.
import { addItem, append, enclose, hasRoom, type Items } from "./items.ts";
import { printError } from "./print-error.ts";
import { printRest, printScrubbed, printText } from "./print-primitive.ts";
import type { Printer } from "./printer.ts";
import { builtinNumber, leadingKeys } from "./reflect.ts";
import { isLexerToken, secrecyAfter, secrecyOfPair, secrecyUnder } from "./secret-names.ts";
import type { Secrecy } from "./secrets.ts";

export function printContents(
  value: object,
  base: string,
  name: string,
  printer: Printer,
  secret: Secrecy,
): string {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const length = builtinNumber(value, "length") ?? 0;
    if (secret > 0 && !Array.isArray(value)) return `${name}(${length}) [redacted]`;
    const items = enclose("[", listItems(value, length, printer, secret), "]", printer);
    return name === "Array" ? items : `${name}(${length}) ${items}`;
  }
  if (base === "Map" || base === "Set") {
    const size: number = Reflect.get(globalThis[base].prototype, "size", value);
    const entries = listEntries(value, base, size, printer, secret);
    return `${name}(${size}) ${enclose("{", entries, "}", printer)}`;
  }
  const properties = enclose("{", listProperties(value, base, printer, secret), "}", printer);
  if (base !== "Error") return name === "Object" ? properties : name + " " + properties;
  return printError(value, name, printer, secret) + (properties === "{}" ? "" : " " + properties);
}

function listItems(list: object, length: number, printer: Printer, secret: Secrecy): Items {
  const items: Items = { text: "", count: 0 };
  let before: unknown;
  while (items.count < length && hasRoom(items, printer)) {
    const room = printer.room;
    const property = Object.getOwnPropertyDescriptor(list, items.count);
    const hidden = secrecyAfter(before, printer, secret);
    addItem(items, property ? printProperty(property, printer, hidden) : "<empty>", printer, room);
    before = property?.value;
  }
  if (items.count < length) append(items, printRest(length - items.count, "item"), printer);
  return items;
}

function listEntries(
  collection: object,
  base: "Map" | "Set",
  size: number,
  printer: Printer,
  secret: Secrecy,
): Items {
  const items: Items = { text: "", count: 0 };
  const prototype: { entries(): Iterator<[unknown, unknown]> } = globalThis[base].prototype;
  const entries = prototype.entries.call(collection);
  while (items.count < size && hasRoom(items, printer)) {
    const room = printer.room;
    const entry = entries.next().value;
    const key = base === "Map" ? printer.nested(entry[0], printer, secret) + " => " : "";
    const hidden = base === "Map" ? secrecyUnder(entry[0], printer, secret) : secret;
    addItem(items, key + printer.nested(entry[1], printer, hidden), printer, room);
  }
  if (items.count < size) append(items, printRest(size - items.count, "item"), printer);
  return items;
}

function listProperties(object: object, base: string, printer: Printer, secret: Secrecy): Items {
  const items: Items = { text: "", count: 0 };
  const { keys, complete } = leadingKeys(object);
  const shown = base === "Error" ? keys.filter(isErrorDetail) : keys;
  if (secret === 1 && isLexerToken(keys, object)) secret = 0;
  while (items.count < shown.length && hasRoom(items, printer)) {
    const room = printer.room;
    const key = shown[items.count];
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    const own = secrecyUnder(key, printer, secret);
    const isPaired = key === "value" || key === "Value" || key === "values";
    const text = printProperty(
      property,
      printer,
      isPaired ? secrecyOfPair(object, printer, own) : own,
    );
    addItem(items, printKey(key, printer, secret) + ": " + text, printer, room);
  }
  if (!complete) append(items, "... many more keys", printer);
  else if (items.count < shown.length)
    append(items, printRest(shown.length - items.count, "key"), printer);
  return items;
}

// The title has the name and message, and hosts keep their own state under symbols.
function isErrorDetail(key: PropertyKey): boolean {
  return typeof key === "string" && !/^(name|message|stack)$/.test(key);
}

function printProperty(property: PropertyDescriptor, printer: Printer, secret: Secrecy): string {
  if ("value" in property) return printer.nested(property.value, printer, secret);
  return property.get ? (property.set ? "[Getter/Setter]" : "[Getter]") : "[Setter]";
}

function printKey(key: PropertyKey, printer: Printer, secret: Secrecy): string {
  if (typeof key !== "string") return `[${printText(String(key), false)}]`;
  // An object may be a table of secrets: `tokens: { "9f86d081884c7d65": … }`.
  if (secret > 0 && key.length >= 16 && /\d/.test(key)) return "[redacted]";
  if (!/^[A-Za-z_$][\w$]{0,199}$/.test(key)) return printScrubbed(key, printer, true);
  return key.length >= 8 && printer.known?.includes(key) ? "[redacted]" : key;
}
