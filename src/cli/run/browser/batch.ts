// Any script in the page can read the token, so nothing in a request is trusted.
import type { Batch } from "../../../run-only/browser/protocol.ts";
import { escapeControls } from "../../../runtime/core/escape.ts";
import { parseEvent } from "../../../traces/events.ts";

export function parseBatch(body: string): Batch | undefined {
  try {
    const { sender, kind, number, from, lines } = JSON.parse(body);
    const isWhole =
      typeof sender === "string" &&
      sender.length <= 64 &&
      (kind === "page" || kind === "worker") &&
      [number, from].every((count) => Number.isSafeInteger(count) && count >= 0) &&
      Array.isArray(lines) &&
      lines.every((line) => typeof line === "string");
    return isWhole ? { sender, kind, number, from, lines } : undefined;
  } catch {
    return undefined;
  }
}

/** `--pretty` breaks a value over several lines. */
export function asText(line: string): string {
  return line.split("\n").map(escapeControls).join("\n");
}

/** The event written afresh, under the writer that the listener chose. Nothing if it is none. */
export function asEvent(line: string, writer: string): string | undefined {
  try {
    const event = parseEvent(line);
    if (!event) return undefined;
    const fields = Object.entries(event).flatMap(([key, value]: [string, unknown]) =>
      typeof value === "object" || !/^[a-z]\w*$/i.test(key)
        ? []
        : [[key, typeof value === "string" ? asText(value) : value]],
    );
    return JSON.stringify({ v: 1, ...Object.fromEntries(fields), writer });
  } catch {
    // It claims a newer format.
    return undefined;
  }
}
