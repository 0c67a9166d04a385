/* eslint-disable no-var -- see index.ts */
// Finds an object's row among the summaries, and prints it in one short line.
import { addItem, append, enclose, hasRoom, type Items } from "./items.ts";
import { printContents } from "./print-contents.ts";
import { printScrubbed } from "./print-primitive.ts";
import type { Printer } from "./printer.ts";
import { isPlatformCode, readPath } from "./read-platform.ts";
import { leadingKeys, type Lineage } from "./reflect.ts";
import { secrecyUnder } from "./secret-names.ts";
import type { Secrecy } from "./secrets.ts";
import { summaryRows, type Subject, type SummaryRow } from "./summaries.ts";

var markedRows: { marks: string[]; summarize: SummaryRow[1] }[] | undefined;

/** Costs an ordinary object next to nothing. */
export function mayHaveSummary(value: object, lineage: Lineage): boolean {
  return lineage.plain ? "$$typeof" in value || "__v_isVNode" in value : !lineage.unmarked;
}

/** `printer.parent` is the object's. */
export function printSummary(
  value: object,
  lineage: Lineage,
  name: string,
  printer: Printer,
  secret: Secrecy,
): string | undefined {
  if ("__v_isRef" in value) return printRef(value, printer, secret);
  markedRows ??= summaryRows().map((row) => ({ marks: row[0].split(" "), summarize: row[1] }));
  const rows = markedRows.filter((row) => row.marks.every((mark) => mark in value));
  if (rows.length === 0) {
    // Constructors set the marks, so one instance speaks for its class.
    lineage.unmarked = true;
    return undefined;
  }
  const { pretty, room } = printer;
  const subject = subjectOf(value, lineage.base, name, printer, secret);
  printer.pretty = false;
  printer.room = 200;
  try {
    for (const row of rows) {
      const text = row.summarize(subject);
      if (text === undefined) continue;
      return text.length > 300 ? text.slice(0, 297).replace(/[\ud800-\udbff]$/, "") + "..." : text;
    }
    return undefined;
  } finally {
    printer.pretty = pretty;
    printer.room = room;
  }
}

// `value` would subscribe, and run a computed ref. `toRef(state, key)` holds no value of its own.
function printRef(ref: object, printer: Printer, secret: Secrecy): string {
  const key = readPath(ref, "_key");
  const held =
    typeof key === "string"
      ? readPath(readPath(ref, "_object"), key)
      : Object.getOwnPropertyDescriptor(ref, "_rawValue" in ref ? "_rawValue" : "_value")?.value;
  // A ref is no level of the data.
  printer.parent!.depth--;
  const secrecy = typeof key === "string" ? secrecyUnder(key, printer, secret) : secret;
  return `${"effect" in ref ? "Computed" : "Ref"}(${printer.nested(held, printer, secrecy)})`;
}

function subjectOf(
  value: object,
  base: string,
  name: string,
  printer: Printer,
  secret: Secrecy,
): Subject {
  const at = (path: string): unknown => readPath(value, path);
  // Fastify's classes and the bundled ones of Node are `_Request` and the like.
  const className = name.replace(/^_|\$\d$/g, "");
  return {
    base,
    at,
    text(paths) {
      for (const path of paths.split("|")) {
        const found = at(path);
        if (typeof found === "number") return "" + found;
        if (typeof found !== "string" || found === "") continue;
        return secret
          ? printer.nested(found, printer, secret)
          : printScrubbed(found, printer, false);
      }
      return "";
    },
    print(part, names = []) {
      let secrecy = secret;
      for (const key of names) {
        if (typeof key === "string") secrecy = secrecyUnder(key, printer, secrecy);
      }
      return printer.nested(part, printer, secrecy);
    },
    title(parts, fallback = className) {
      const state = parts.filter(Boolean).join(" ");
      return (className === "Object" ? fallback : className) + (state && `(${state})`);
    },
    own() {
      const text = printContents(publicPartOf(value), "", "Object", printer, secret);
      return text === "{}" ? "" : " " + text;
    },
    entries() {
      const entries = printEntries(value, printer, secret);
      return entries && className + " " + entries;
    },
    noteSecrets(path) {
      if (!printer.redact) return;
      const { room } = printer;
      const parent = printer.parent!;
      printer.room = 2000;
      printer.parent = { value, depth: 0, outer: parent };
      printer.nested(at(path), printer, secret);
      printer.parent = parent;
      printer.room = room;
    },
  };
}

function publicPartOf(value: object): object {
  const part = {};
  for (const key of leadingKeys(value).keys) {
    if (typeof key !== "string" || /^(_|(domain|allowHalfOpen|isTrusted)$)/.test(key)) continue;
    Object.defineProperty(part, key, Object.getOwnPropertyDescriptor(value, key)!);
  }
  return part;
}

function printEntries(value: object, printer: Printer, secret: Secrecy): string | undefined {
  const list = readPath(value, "entries");
  if (!isPlatformCode(list)) return undefined;
  let entries: Iterator<[string, unknown]>;
  try {
    entries = list.call(value) as typeof entries;
  } catch {
    // It only inherits from the platform's class.
    return undefined;
  }
  const items: Items = { text: "", count: 0 };
  let next = entries.next();
  for (; !next.done && hasRoom(items, printer); next = entries.next()) {
    const { room } = printer;
    const key = next.value[0];
    const text = printer.nested(next.value[1], printer, secrecyUnder(key, printer, secret));
    addItem(items, printScrubbed(key, printer, false) + ": " + text, printer, room);
  }
  if (!next.done) append(items, "...", printer);
  return enclose("{", items, "}", printer);
}
