import fs from "node:fs";
import { sleep } from "../../runtime/core/descriptors.ts";

const NEWLINE = 0x0a;
/** Ample time for another process to finish an append that it has begun. */
const APPEND_MS = 20;

/** Watches the end of a log, where any process that is killed or finds the disk full may tear a line. */
export class Tail {
  private fd: number | undefined;
  /** Where the file ends if nobody else has written to it. */
  private size = 0;
  private readonly bytes = Buffer.alloc(2);

  constructor(path: string) {
    try {
      this.fd = fs.openSync(path, "r");
    } catch {
      // A file may be writable and not readable.
    }
  }

  isTorn(): boolean {
    if (this.fd === undefined || this.lastByte(this.fd) === NEWLINE) return false;
    this.size = fs.fstatSync(this.fd).size;
    const last = this.lastByte(this.fd);
    if (last === undefined || last === NEWLINE) return false;
    sleep(APPEND_MS);
    return this.lastByte(this.fd) !== undefined;
  }

  advance(written: number): void {
    this.size += written;
  }

  close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }

  /** Nothing if the file does not end at `size`. */
  private lastByte(fd: number): number | undefined {
    const isLast = this.size > 0 && fs.readSync(fd, this.bytes, 0, 2, this.size - 1) === 1;
    return isLast ? this.bytes[0] : undefined;
  }
}
