/* eslint-disable no-var -- see index.ts */
// Writes to stdout or stderr at once and past their streams, except where that would garble the text.
import { writeAll } from "./descriptors.ts";
import { builtinModule, host } from "./host.ts";

interface StandardStream {
  fd?: number;
  writableLength: number;
  write(text: string, done: () => void): unknown;
}

interface PipeStats {
  ino: number;
  isFIFO(): boolean;
  isSocket(): boolean;
}

interface Route {
  /** The program's streams that lead to the same pipe. */
  sharers: StandardStream[];
  /** A Windows console reads bytes in its code page, and only the stream converts them. */
  console?: StandardStream | undefined;
  /** Our lines that wait in a stream, which `process.exit` would drop. */
  waiting?: Set<{ text: string }>;
}

var routes: Route[] | undefined;

export function writeToStandard(fd: number, text: string): void {
  const route = ((routes ??= [])[fd] ??= routeOf(fd));
  if (route.console) return writeThrough(route.console, text, () => {});
  for (const stream of route.sharers) {
    // The pipe was full, and has only the start of what the program wrote. Memory is the limit.
    if (stream.writableLength === 0 || stream.writableLength > 5e7) continue;
    if (host().process!._exiting) break;
    const line = { text };
    const waiting = (route.waiting ??= waitingAtExit(fd)).add(line);
    return writeThrough(stream, text, () => waiting.delete(line));
  }
  writeAll(fd, text);
}

/** Past a spy on the stream's `write`. */
function writeThrough(stream: StandardStream, text: string, done: () => void): void {
  (Object.getPrototypeOf(stream) as StandardStream).write.call(stream, text, done);
}

function waitingAtExit(fd: number): Set<{ text: string }> {
  const waiting = new Set<{ text: string }>();
  host().process!.prependListener("exit", () => {
    try {
      if (waiting.size > 0) writeAll(fd, "\n");
      waiting.forEach((line) => writeAll(fd, line.text));
    } catch {
      // The reader has gone.
    }
  });
  return waiting;
}

function routeOf(fd: number): Route {
  try {
    const { fstatSync } = builtinModule<{ fstatSync(fd: number): PipeStats }>("fs")!;
    if (host().process!.platform === "win32") {
      const isConsole = builtinModule<{ isatty(fd: number): boolean }>("tty")!.isatty(fd);
      return { sharers: [], console: isConsole ? streamOf(fd) : undefined };
    }
    const stats = fstatSync(fd);
    if (host().Bun || host().Deno || !(stats.isFIFO() || stats.isSocket())) return { sharers: [] };
    // A worker thread's streams have no `fd`: they lead to the main thread.
    const same = [1, 2].filter((it) => fstatSync(it).ino === stats.ino && streamOf(it).fd === it);
    return { sharers: same.map(streamOf) };
  } catch {
    return { sharers: [] };
  }
}

function streamOf(fd: number): StandardStream {
  return host().process![fd === 1 ? "stdout" : "stderr"] as unknown as StandardStream;
}
