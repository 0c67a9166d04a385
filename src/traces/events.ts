// Reads the lines that src/runtime/output/events.ts writes. docs/trace-format.md is the contract.
import { LineSplitter } from "./lines.ts";

const VERSION = 1;

/** No string in a line can hold this, because its quotes would be escaped. */
const LINE_START = '{"v":';

interface Stamp {
  writer: string;
  time: number;
}

export type EnterEvent = Stamp & {
  event: "enter";
  id: number;
  parent: number;
  name: string;
  args: string;
  kind?: unknown;
  file?: unknown;
  line?: unknown;
  test?: unknown;
  testId?: unknown;
};
export type TestEvent = Stamp & {
  event: "test";
  test: string;
  verdict: string;
  testId?: unknown;
  retryOf?: unknown;
  file?: unknown;
};
export type ExitEvent = Stamp & {
  event: "return" | "throw";
  id: number;
  name: string;
  value: string;
  changed?: unknown;
};
export type LogEvent = Stamp & {
  event: "log";
  name: string;
  level: string;
  text: string;
  parent?: unknown;
};
export type TraceEvent =
  EnterEvent | ExitEvent | LogEvent | TestEvent | (Stamp & { event: "dropped"; lines: number });

/** Returns how many lines it passed over. Throws if the file is not a trace that it can read. */
export async function eachEvent(
  chunks: AsyncIterable<Buffer>,
  take: (event: TraceEvent) => void,
): Promise<number> {
  let events = 0;
  let unread = 0;
  let isTextTrace = false;
  const lines = new LineSplitter((line, cut) => {
    let event = cut ? undefined : parseEvent(line);
    if (!event) {
      if (line.trim() === "" && !cut) return;
      // A run that was killed leaves half a line, and the next run appends to it.
      const start = line.lastIndexOf(LINE_START);
      if (start > 0) event = parseEvent(line.slice(start));
      if (!event || line.slice(0, start) !== "\uFEFF") unread++;
      isTextTrace ||= /(?:Entering|Exiting) \S/.test(line);
    }
    if (!event) return;
    events++;
    take(event);
  });
  for await (const chunk of chunks) lines.push(chunk);
  lines.end();
  if (events > 0 || unread === 0) return unread;
  throw new Error(
    `${isTextTrace ? "is a text trace" : "holds no trace events"}; ` +
      "run the program with an FNWRAP_OUT that ends in .jsonl",
  );
}

export function parseEvent(line: string): TraceEvent | undefined {
  // A failed parse is slow, and a text trace would fail on every line.
  if (line[0] !== "{") return undefined;
  let fields: Record<string, unknown>;
  try {
    fields = JSON.parse(line);
  } catch {
    return undefined;
  }
  // Every version has these three, which tells a newer trace from another program's line.
  if (!isCount(fields.v) || !isText(fields.writer) || !isText(fields.event)) return undefined;
  if (fields.v > VERSION) {
    throw new Error(
      `has trace format ${fields.v}, and this fnwrap reads only format ${VERSION}; update fnwrap`,
    );
  }
  const isWhole = fields.v === VERSION && isCount(fields.time) && hasOwnFields(fields);
  return isWhole ? (fields as unknown as TraceEvent) : undefined;
}

function hasOwnFields(fields: Record<string, unknown>): boolean {
  switch (fields.event) {
    case "enter":
      return (
        isCount(fields.id) && isCount(fields.parent) && isText(fields.name) && isText(fields.args)
      );
    case "return":
    case "throw":
      return isCount(fields.id) && isText(fields.name) && isText(fields.value);
    case "log":
      return isText(fields.name) && isText(fields.level) && isText(fields.text);
    case "test":
      return isText(fields.test) && isText(fields.verdict);
    case "dropped":
      return isCount(fields.lines);
    default:
      return false;
  }
}

export function isText(value: unknown): value is string {
  return typeof value === "string";
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
