import { builtinNumber, printFunction, printOpaque } from "./print-builtin.ts";
import { printError, printNested, printRest, printText } from "./print.ts";
import { isProxy, leadingKeys, lineageOf } from "./reflect.ts";
import { isSecretName } from "./secrets.ts";

export interface Printer {
  pretty: boolean;
  redact: boolean;
  /** How many more characters the value may take before lists are cut short. */
  room: number;
  parent: Parent | undefined;
}

// Not arrays: filling one would run any accessor that the program put on `Array.prototype`.
interface Parent {
  value: object;
  depth: number;
  outer: Parent | undefined;
}

interface Items {
  text: string;
  count: number;
}

export function printObject(value: object, printer: Printer, secret: boolean): string {
  if (isProxy(value)) return "[Proxy]";
  if (typeof value === "function") return printFunction(value);
  const { parent } = printer;
  for (let around = parent; around; around = around.outer) {
    if (around.value === value) return "[Circular]";
  }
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

  const depth = parent ? parent.depth + 1 : 0;
  if (depth > (printer.pretty ? 4 : 2)) {
    if (base === "Error") return printError(value, lineage.name);
    return name[0] === "[" ? name : `[${name}]`;
  }
  printer.parent = { value, depth, outer: parent };
  const text = printContents(value, base, name, printer, secret);
  printer.parent = parent;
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

function listItems(list: object, length: number, printer: Printer, secret: boolean): Items {
  const items: Items = { text: "", count: 0 };
  while (items.count < length && hasRoom(items, printer)) {
    const room = printer.room;
    const property = Object.getOwnPropertyDescriptor(list, items.count);
    addItem(items, property ? printProperty(property, printer, secret) : "<empty>", printer, room);
  }
  if (items.count < length) append(items, printRest(length - items.count, "item"), printer);
  return items;
}

function listEntries(
  collection: object,
  base: "Map" | "Set",
  size: number,
  printer: Printer,
  secret: boolean,
): Items {
  const items: Items = { text: "", count: 0 };
  const prototype: { entries(): Iterator<[unknown, unknown]> } = globalThis[base].prototype;
  const entries = prototype.entries.call(collection);
  while (items.count < size && hasRoom(items, printer)) {
    const room = printer.room;
    const entry = entries.next().value;
    const key = base === "Map" ? printNested(entry[0], printer, false) + " => " : "";
    const hidden = secret || (base === "Map" && isSecretKey(entry[0], printer));
    addItem(items, key + printNested(entry[1], printer, hidden), printer, room);
  }
  if (items.count < size) append(items, printRest(size - items.count, "item"), printer);
  return items;
}

function listProperties(object: object, base: string, printer: Printer, secret: boolean): Items {
  const items: Items = { text: "", count: 0 };
  const { keys, complete } = leadingKeys(object);
  const shown = base === "Error" ? keys.filter(isErrorDetail) : keys;
  while (items.count < shown.length && hasRoom(items, printer)) {
    const room = printer.room;
    const key = shown[items.count];
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    const text = printProperty(property, printer, secret || isSecretKey(key, printer));
    addItem(items, printKey(key) + ": " + text, printer, room);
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

function hasRoom(items: Items, printer: Printer): boolean {
  return items.count < 50 && printer.room > 0;
}

/** Counts from the room there was before the item, so that its own items are not counted twice. */
function addItem(items: Items, item: string, printer: Printer, roomBefore: number): void {
  append(items, item, printer);
  printer.room = roomBefore - item.length - 2;
}

function append(items: Items, item: string, printer: Printer): void {
  const gap = printer.pretty ? newLineOf(printer) + "  " : items.count > 0 ? " " : "";
  items.text += (items.count++ > 0 ? "," : "") + gap + item;
}

function newLineOf({ parent }: Printer): string {
  return "\n" + "  ".repeat(parent!.depth);
}

function enclose(open: string, items: Items, close: string, printer: Printer): string {
  if (items.count === 0) return open + close;
  if (printer.pretty) return open + items.text + newLineOf(printer) + close;
  const padding = open === "{" ? " " : "";
  return open + padding + items.text + padding + close;
}
