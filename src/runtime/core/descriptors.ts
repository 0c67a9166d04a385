import { fileSystem, hostBuffer } from "./file-system.ts";

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** Blocks until all is written: a queue in memory would be lost to `process.exit`. */
export function writeAll(fd: number, text: string): void {
  const fs = fileSystem()!;
  const size = hostBuffer()!.byteLength(text);
  let bytes: Uint8Array | undefined;
  for (let written = 0; written < size;) {
    try {
      if (written === 0) written = fs.writeSync(fd, text);
      else written += fs.writeSync(fd, (bytes ??= hostBuffer()!.from(text)), written);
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
export function shouldRetry(error: unknown): boolean {
  return errorCode(error) === "EAGAIN" || errorCode(error) === "EINTR";
}

export function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
