import fs from "node:fs";
import { about } from "./files.ts";
import { NamelessFile } from "./nameless-file.ts";

const IN_MEMORY = 16 << 20;
const BLOCK = 8 << 10;
const CACHED_BLOCKS = 1024;

/** Holds texts until it is known which are needed: in memory at first, then in a temporary file. */
export class TextStore {
  #buffer = Buffer.allocUnsafe(IN_MEMORY);
  #buffered = 0;
  #written = 0;
  #file: NamelessFile | undefined;
  /** Texts are mostly read near one another, and a system call for each would take seconds. */
  #blocks: { start: number; bytes: Buffer }[] = [];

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
    const within = position % BLOCK;
    const start = position - within;
    if (within + bytes > BLOCK || start + BLOCK > this.#written) {
      return this.#fill(Buffer.allocUnsafe(bytes), position).toString();
    }
    const slot = (start / BLOCK) % CACHED_BLOCKS;
    const block = (this.#blocks[slot] ??= { start: -1, bytes: Buffer.allocUnsafe(BLOCK) });
    if (block.start !== start) this.#fill(block.bytes, (block.start = start));
    return block.bytes.toString("utf8", within, within + bytes);
  }

  close(): void {
    this.#file?.close();
  }

  #fill(buffer: Buffer, position: number): Buffer {
    fs.readSync(this.#file!.reading, buffer, 0, buffer.length, position);
    return buffer;
  }

  #write(bytes: Buffer): void {
    const { subject, writing } = (this.#file ??= new NamelessFile());
    about(subject, () => fs.writeFileSync(writing, bytes));
    this.#written += bytes.length;
  }
}
