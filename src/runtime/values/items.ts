// Lays out the items between a pair of brackets, in the room that the printer has left.
import type { Printer } from "./printer.ts";

export interface Items {
  text: string;
  count: number;
}

export function hasRoom(items: Items, printer: Printer): boolean {
  return items.count < 50 && printer.room > 0;
}

/** Counts from the room there was before the item, so that its own items are not counted twice. */
export function addItem(items: Items, item: string, printer: Printer, roomBefore: number): void {
  append(items, item, printer);
  printer.room = roomBefore - item.length - 2;
}

export function append(items: Items, item: string, printer: Printer): void {
  const gap = printer.pretty ? newLineOf(printer) + "  " : items.count > 0 ? " " : "";
  items.text += (items.count++ > 0 ? "," : "") + gap + item;
}

export function enclose(open: string, items: Items, close: string, printer: Printer): string {
  if (items.count === 0) return open + close;
  if (printer.pretty) return open + items.text + newLineOf(printer) + close;
  const padding = open === "{" ? " " : "";
  return open + padding + items.text + padding + close;
}

function newLineOf({ parent }: Printer): string {
  return "\n" + "  ".repeat(parent!.depth);
}
