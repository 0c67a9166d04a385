/* eslint-disable no-var -- see index.ts */
import { builtinModule } from "./host.ts";

export interface FileSystem {
  openSync(path: string, flags: string): number;
  closeSync(fd: number): void;
  mkdirSync(path: string, options: { recursive: boolean }): unknown;
  readSync(fd: number, bytes: Uint8Array, offset: number, length: number, position: null): number;
  writeSync(fd: number, data: string | Uint8Array, offset?: number): number;
}

interface BufferClass {
  from(text: string): Uint8Array;
  byteLength(text: string): number;
}

var ownFileSystem: FileSystem | null | undefined;
var bufferClass: BufferClass | undefined;

/** A copy, so that a test which replaces the functions of `fs` later does not see the runtime. */
export function fileSystem(): FileSystem | null {
  if (ownFileSystem !== undefined) return ownFileSystem;
  const fs = builtinModule<FileSystem>("fs");
  bufferClass = builtinModule<{ Buffer: BufferClass }>("buffer")?.Buffer;
  if (!fs?.writeSync || !bufferClass) return (ownFileSystem = null);
  const { openSync, closeSync, mkdirSync, readSync, writeSync } = fs;
  return (ownFileSystem = { openSync, closeSync, mkdirSync, readSync, writeSync });
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** Blocks until all is written: a queue in memory would be lost to `process.exit`. */
export function writeAll(fd: number, text: string): void {
  const fs = fileSystem()!;
  const size = bufferClass!.byteLength(text);
  let bytes: Uint8Array | undefined;
  for (let written = 0; written < size;) {
    try {
      if (written === 0) written = fs.writeSync(fd, text);
      else written += fs.writeSync(fd, (bytes ??= bufferClass!.from(text)), written);
    } catch (error) {
      if (!shouldRetry(error)) throw error;
      sleep(1);
    }
  }
}

/** Reads a byte at a time, so that what follows the line is left for the program. */
export function waitForEnter(): void {
  const fs = fileSystem();
  const byte = new Uint8Array(1);
  while (fs && byte[0] !== 10 && byte[0] !== 13) {
    try {
      if (fs.readSync(0, byte, 0, 1, null) === 0) return;
    } catch (error) {
      if (!shouldRetry(error)) return;
      sleep(20);
    }
  }
}

// Node makes a pipe or terminal non-blocking once the program touches its stream.
function shouldRetry(error: unknown): boolean {
  return errorCode(error) === "EAGAIN" || errorCode(error) === "EINTR";
}

function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
