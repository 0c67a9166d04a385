import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const IN_MEMORY = 16 << 20;

/** Holds texts until it is known which are needed: in memory at first, then in a temporary file. */
export class Spool {
  #buffer = Buffer.allocUnsafe(IN_MEMORY);
  #buffered = 0;
  #written = 0;
  #file: number | undefined;

  /** In bytes, which is also the position of the next text. */
  get size(): number {
    return this.#written + this.#buffered;
  }

  append(text: string): void {
    const mostBytes = text.length * 3;
    if (this.#buffered + mostBytes > IN_MEMORY) {
      this.#write(this.#buffer.subarray(0, this.#buffered));
      this.#buffered = 0;
    }
    if (mostBytes > IN_MEMORY) this.#write(Buffer.from(text));
    else this.#buffered += this.#buffer.write(text, this.#buffered);
  }

  read(position: number, bytes: number): string {
    const offset = position - this.#written;
    if (offset >= 0) return this.#buffer.toString("utf8", offset, offset + bytes);
    const buffer = Buffer.allocUnsafe(bytes);
    fs.readSync(this.#file!, buffer, 0, bytes, position);
    return buffer.toString();
  }

  close(): void {
    if (this.#file !== undefined) fs.closeSync(this.#file);
  }

  #write(bytes: Buffer): void {
    try {
      this.#file ??= openNameless();
      fs.writeFileSync(this.#file, bytes);
    } catch (cause) {
      const reason = (cause as Error).message;
      throw new Error(`cannot keep the trace's values in ${os.tmpdir()}: ${reason}`, { cause });
    }
    this.#written += bytes.length;
  }
}

/** Removed while it is open, so that no traced value stays behind, however the process ends. */
function openNameless(): number {
  const file = path.join(os.tmpdir(), `fnwrap-${crypto.randomUUID()}`);
  const descriptor = fs.openSync(file, "wx+", 0o600);
  fs.unlinkSync(file);
  return descriptor;
}
