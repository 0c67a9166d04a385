// A call's lines, as a text trace has them. Whatever comes from a trace is escaped here.
import { formatDuration } from "../runtime/core/clock.ts";
import { escapeControls } from "../runtime/core/escape.ts";
import type { CallFunction, StoredCall } from "./call-store.ts";
import { placeOf as plainPlaceOf } from "./place.ts";

type Paint = (text: string) => string;

/** picocolors fits. */
export type Palette = Record<"bold" | "dim" | "red" | "yellow", Paint>;

export const PLAIN: Palette = { bold: String, dim: String, red: String, yellow: String };

const WIDEST_INDENT = 200;

/** A function that schedules itself gets deeper without end, so a number takes over. */
export function indentOf(depth: number): string {
  return depth <= WIDEST_INDENT ? " ".repeat(depth) : `(depth ${depth}) `.padStart(WIDEST_INDENT);
}

/** `src/cart.ts:12`, or as much of it as the trace has. */
export const placeOf = (fn: CallFunction): string => escapeControls(plainPlaceOf(fn));

/** `[+] Entering tax(item = "jam") ×40  src/shop.js:12` */
export function entryLine(call: StoredCall, palette = PLAIN, times = 1): string {
  const name = palette.bold(escapeControls(call.name));
  const place = placeOf(call);
  const end = place && `  ${palette.dim(place)}`;
  return `[+] Entering ${name}(${escapeControls(call.args)})${countOf(times, palette)}${end}`;
}

/** `[-] Exiting add = 2; changed list = [1, 2] in 1.5ms`. Nothing for a call that reports no exit. */
export function exitLine(
  call: StoredCall,
  palette = PLAIN,
  microseconds?: number,
): string | undefined {
  if (call.outcome === "entered") return undefined;
  const name = escapeControls(call.name);
  const time = microseconds === undefined ? "" : formatDuration(microseconds / 1000);
  if (call.outcome === "unfinished") {
    // A generator that is dropped halfway has not hung.
    const state = call.generator ? "was not run to its end" : "did not finish";
    return palette.yellow(`[?] ${name} ${state}${time && ` in ${time}`}`);
  }
  const threw = call.outcome === "threw";
  const outcome = (threw ? " threw " : " = ") + escapeControls(call.result);
  const changed = call.changed ? `; changed ${escapeControls(call.changed)}` : "";
  const line = `[-] Exiting ${name}${outcome}${changed}${time && ` in ${time}`}`;
  return threw ? palette.red(line) : line;
}

/** `[INFO] text` */
export function logLine(level: string, text: string, palette = PLAIN, times = 1): string {
  return escapeControls(`[${level.toUpperCase()}] ${text}`) + countOf(times, palette);
}

function countOf(times: number, palette: Palette): string {
  return times > 1 ? ` ${palette.yellow(`×${times}`)}` : "";
}
