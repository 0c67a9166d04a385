import fs from "node:fs";
import { pipeline, Readable } from "node:stream";
import zlib from "node:zlib";
import { parseJson } from "./formats/json.ts";
import { parseLine } from "./formats/line.ts";
import type { LogRecord } from "./record.ts";
import { BOOLEAN, checkOptions, FUNCTION } from "./settings.ts";

export interface ParseOptions {
  /** Reads times that have no zone as UTC. Default: local time. */
  utc?: boolean;
  /** Gets each line that is torn or is not a record. Lines count from 1. */
  onSkip?: (text: string, line: number) => void;
}

/** The records of a file in the line format or JSON lines, gzipped or not. */
export async function* parseLog(
  path: string,
  options: ParseOptions = {},
): AsyncGenerator<LogRecord, void> {
  checkOptions("parseLog", options, { utc: BOOLEAN, onSkip: FUNCTION });
  const { utc = false, onSkip } = options;
  let number = 0;
  let rest = "";
  for await (const chunk of chunksOf(path)) {
    const lines = chunk.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines) {
      const record = recordOf(line.endsWith("\r") ? line.slice(0, -1) : line, utc);
      number++;
      if (record) yield record;
      else if (line.trim()) onSkip?.(line, number);
    }
  }
  if (rest) onSkip?.(rest, number + 1);
}

function recordOf(line: string, utc: boolean): LogRecord | undefined {
  try {
    return line.startsWith("{") ? parseJson(line) : parseLine(line, utc);
  } catch {
    return undefined;
  }
}

async function* chunksOf(path: string): AsyncGenerator<string> {
  const file = fs.createReadStream(path);
  try {
    // Looks at the first bytes without a seek, so that a pipe can be read too.
    const chunks = file[Symbol.asyncIterator]();
    const { value: head, done } = await chunks.next();
    if (done) return;
    const bytes = Readable.from(withHead(head, chunks), { objectMode: false });
    // This flush mode gives what there is of an archive that was cut short.
    const lenient = { finishFlush: zlib.constants.Z_SYNC_FLUSH };
    const isGzip = head[0] === 0x1f && head[1] === 0x8b;
    const text = isGzip ? pipeline(bytes, zlib.createGunzip(lenient), () => {}) : bytes;
    yield* text.setEncoding("utf8");
  } catch (cause) {
    throw new Error(`fnwrap/log: cannot read ${path}: ${(cause as Error).message}`, { cause });
  } finally {
    file.destroy();
  }
}

async function* withHead(head: Buffer, rest: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  yield head;
  yield* { [Symbol.asyncIterator]: () => rest };
}
