import fs from "node:fs";
import { pipeline, Readable } from "node:stream";
import zlib from "node:zlib";
import { encodingOf } from "../text/decode.ts";
import { about, identityOf } from "./files.ts";

type Chunks = AsyncIterable<Buffer>;

/** The name that stands for standard input. */
export const STDIN = "-";

const CHUNK = 1 << 16;

/** What a message calls a trace. */
export function nameOfTrace(trace: string): string {
  return trace === STDIN ? "standard input" : trace;
}

/** By the identity of their files, so that one that is named twice is read once. */
export function distinctTraces(traces: readonly string[]): Map<string, string> {
  return new Map(traces.map((trace) => [identityOfTrace(trace), trace]));
}

function identityOfTrace(trace: string): string {
  return about(nameOfTrace(trace), () => {
    const stats =
      trace === STDIN ? fs.fstatSync(0, { bigint: true }) : fs.statSync(trace, { bigint: true });
    if (stats.isDirectory()) throw new Error("is a folder, not a trace");
    return identityOf(stats);
  });
}

/** A trace's bytes as UTF-8, however it was saved. Its first bytes tell that, and not its name. */
export function chunksOf(trace: string): Chunks {
  if (trace === STDIN && process.stdin.isTTY) {
    throw new Error("is a terminal; pipe a trace in, or name its file");
  }
  const saved = trace === STDIN ? process.stdin : readFile(trace);
  const unzipped = byStart(saved, ([first, second]) =>
    first === 0x1f && second === 0x8b ? gunzip : undefined,
  );
  return byStart(unzipped, (start) => {
    const encoding = encodingOf(start);
    return encoding === "utf-8" ? undefined : (chunks) => recode(chunks, encoding);
  });
}

/** A stream would wait for another thread at each chunk. */
async function* readFile(file: string): Chunks {
  const descriptor = fs.openSync(file, "r");
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK);
      const count = fs.readSync(descriptor, chunk);
      if (count === 0) return;
      yield chunk.subarray(0, count);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Sends the chunks through what `choose` picks for their first four bytes, if it picks anything. */
async function* byStart(
  chunks: Chunks,
  choose: (start: Buffer) => ((chunks: Chunks) => Chunks) | undefined,
): Chunks {
  const rest = chunks[Symbol.asyncIterator]();
  async function* from(start: Buffer): Chunks {
    yield start;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  try {
    let start = Buffer.alloc(0);
    while (start.length < 4) {
      const next = await rest.next();
      if (next.done) break;
      start = Buffer.concat([start, next.value]);
    }
    yield* choose(start)?.(from(start)) ?? from(start);
  } finally {
    await rest.return?.();
  }
}

async function* gunzip(chunks: Chunks): Chunks {
  // With this flush, a file that was cut short gives what it has.
  const options = { finishFlush: zlib.constants.Z_SYNC_FLUSH, chunkSize: CHUNK };
  const zipped = Readable.from(chunks, { objectMode: false });
  try {
    // A failure of either stream ends the loop over the last one.
    yield* pipeline(zipped, zlib.createGunzip(options), () => {});
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "Z_DATA_ERROR") throw error;
    throw new Error(`is a damaged gzip file (${(error as Error).message})`, { cause: error });
  }
}

async function* recode(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}
