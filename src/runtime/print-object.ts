import { builtinNumber, printFunction, printOpaque } from "./print-builtin.ts";
import { printError, printNested, printRest, printText } from "./print.ts";
import { isProxy, leadingKeys, lineageOf } from "./reflect.ts";
import { isSecretName } from "./secrets.ts";

export interface Printer {
  pretty: boolean;
  redact: boolean;
  /** How many more characters the value may take before lists are cut short. */
  room: number;
  parents: object[];
}

export function printObject(value: object, printer: Printer, secret: boolean): string {
  if (isProxy(value)) return "[Proxy]";
  if (typeof value === "function") return printFunction(value);
  if (printer.parents.includes(value)) return "[Circular]";
  const lineage = lineageOf(Object.getPrototypeOf(value));
  const name = lineage.name === "Object" ? "Object" : printText(lineage.name, false);
  let { base } = lineage;
  try {
    const text = printOpaque(value, base, name, secret);
    if (text !== undefined) return text;
    if (base === "Map" || base === "Set") Reflect.get(globalThis[base].prototype, "size", value);
  } catch {
    // The program's own class, named like a built-in.
    base = "";
  }

  if (printer.parents.length > (printer.pretty ? 4 : 2)) {
    if (base === "Error") return printError(value, lineage.name);
    return name[0] === "[" ? name : `[${name}]`;
  }
  printer.parents.push(value);
  const text = printContents(value, base, name, printer, secret);
  printer.parents.pop();
  return text;
}

function printContents(
  value: object,
  base: string,
  name: string,
  printer: Printer,
  secret: boolean,
): string {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const length = builtinNumber(value, "length") ?? 0;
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
  return printError(value, name) + (properties === "{}" ? "" : " " + properties);
}

function listItems(list: object, length: number, printer: Printer, secret: boolean): string[] {
  const items: string[] = [];
  while (items.length < length && hasRoom(items, printer)) {
    const room = printer.room;
    const property = Object.getOwnPropertyDescriptor(list, items.length);
    addItem(items, property ? printProperty(property, printer, secret) : "<empty>", printer, room);
  }
  if (items.length < length) items.push(printRest(length - items.length, "item"));
  return items;
}

function listEntries(
  collection: object,
  base: "Map" | "Set",
  size: number,
  printer: Printer,
  secret: boolean,
): string[] {
  const items: string[] = [];
  const prototype: { entries(): Iterator<[unknown, unknown]> } = globalThis[base].prototype;
  const entries = prototype.entries.call(collection);
  while (items.length < size && hasRoom(items, printer)) {
    const room = printer.room;
    const entry = entries.next().value;
    const key = base === "Map" ? printNested(entry[0], printer, false) + " => " : "";
    const hidden = secret || (base === "Map" && isSecretKey(entry[0], printer));
    addItem(items, key + printNested(entry[1], printer, hidden), printer, room);
  }
  if (items.length < size) items.push(printRest(size - items.length, "item"));
  return items;
}

function listProperties(object: object, base: string, printer: Printer, secret: boolean): string[] {
  const items: string[] = [];
  const { keys, complete } = leadingKeys(object);
  const shown = base === "Error" ? keys.filter(isErrorDetail) : keys;
  while (items.length < shown.length && hasRoom(items, printer)) {
    const room = printer.room;
    const key = shown[items.length];
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    const text = printProperty(property, printer, secret || isSecretKey(key, printer));
    addItem(items, printKey(key) + ": " + text, printer, room);
  }
  if (!complete) items.push("... many more keys");
  else if (items.length < shown.length) items.push(printRest(shown.length - items.length, "key"));
  return items;
}

// The title has the name and message, and hosts keep their own state under symbols.
function isErrorDetail(key: PropertyKey): boolean {
  return typeof key === "string" && !/^(name|message|stack)$/.test(key);
}

function printProperty(property: PropertyDescriptor, printer: Printer, secret: boolean): string {
  if ("value" in property) return printNested(property.value, printer, secret);
  return property.get ? (property.set ? "[Getter/Setter]" : "[Getter]") : "[Setter]";
}

function printKey(key: PropertyKey): string {
  if (typeof key !== "string") return `[${printText(String(key), false)}]`;
  return /^[A-Za-z_$][\w$]{0,199}$/.test(key) ? key : printText(key, true);
}

function isSecretKey(key: unknown, printer: Printer): boolean {
  const isName = typeof key === "string" || typeof key === "symbol";
  return printer.redact && isName && isSecretName(String(key));
}

function hasRoom(items: string[], printer: Printer): boolean {
  return items.length < 50 && printer.room > 0;
}

/** Counts from the room there was before the item, so that its own items are not counted twice. */
function addItem(items: string[], item: string, printer: Printer, roomBefore: number): void {
  items.push(item);
  printer.room = roomBefore - item.length - 2;
}

function enclose(open: string, items: string[], close: string, printer: Printer): string {
  if (items.length === 0) return open + close;
  if (printer.pretty) {
    const outer = "\n" + "  ".repeat(printer.parents.length - 1);
    return open + outer + "  " + items.join("," + outer + "  ") + outer + close;
  }
  const padding = open === "{" ? " " : "";
  return open + padding + items.join(", ") + padding + close;
}
