import { formatDuration } from "../runtime/core/clock.ts";
import { escapeControls } from "../runtime/core/escape.ts";
import type { FunctionRow, Totals } from "./call.ts";
import { counted } from "./counted.ts";
import { placeOf, sharedNames } from "./place.ts";

/** The name stands last, where its length and the width of its characters move no column. */
export function formatTable(rows: readonly FunctionRow[]): string {
  if (rows.length === 0) return "";
  const column = (title: string, cell: (row: FunctionRow) => string): string[] => {
    const cells = [title, ...rows.map(cell)];
    const width = cells.reduce((widest, text) => Math.max(widest, text.length), 0);
    return cells.map((text) => text.padStart(width));
  };
  const shared = sharedNames(rows);
  const label = (row: FunctionRow): string =>
    shared.has(row.name) && row.file ? `${row.name}  ${placeOf(row)}` : row.name;
  const hasUnfinished = rows.some((row) => row.unfinished > 0);
  const columns = [
    column("calls", (row) => String(row.calls)),
    column("errors", (row) => String(row.errors)),
    ...(hasUnfinished ? [column("unfinished", (row) => String(row.unfinished))] : []),
    column("total", (row) => duration(row.totalMicroseconds)),
    column("self", (row) => duration(row.selfMicroseconds)),
    ["function", ...rows.map((row) => escapeControls(label(row)))],
  ];
  return columns[0]
    .map((_, line) => `${columns.map((cells) => cells[line]).join("  ")}\n`)
    .join("");
}

/** `JSON.stringify` leaves some characters that a terminal obeys. Their escapes are JSON too. */
export function formatJson(report: object): string {
  return `${escapeControls(JSON.stringify(report))}\n`;
}

export function formatTotals(totals: Totals): string {
  const { calls, processes, logLines, unreadLines, droppedLines } = totals;
  const writers = counted(processes, "process", "processes and threads");
  const logs = logLines > 0 ? ` and ${counted(logLines, "log line")}` : "";
  const lines = [`${counted(calls, "call")}${logs} from ${writers}.`];
  if (unreadLines > 0) lines.push(`Passed over ${counted(unreadLines, "torn or foreign line")}.`);
  if (droppedLines > 0)
    lines.push(`FNWRAP=on-error dropped ${counted(droppedLines, "earlier line")}.`);
  return `${lines.join("\n")}\n`;
}

function duration(microseconds: number): string {
  return microseconds < 1000 ? `${microseconds}µs` : formatDuration(microseconds / 1000);
}
