import fs from "node:fs";
import { about } from "../files.ts";
import { NamelessFile } from "../nameless-file.ts";

const IN_MEMORY = 16 << 20;

/** Holds texts until it is known which are needed: in memory at first, then in a temporary file. */
export class TextStore {
  #buffer = Buffer.allocUnsafe(IN_MEMORY);
  #buffered = 0;
  #written = 0;
  #file: NamelessFile | undefined;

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
    fs.readSync(this.#file!.reading, buffer, 0, bytes, position);
    return buffer.toString();
  }

  close(): void {
    this.#file?.close();
  }

  #write(bytes: Buffer): void {
    const { subject, writing } = (this.#file ??= new NamelessFile());
    about(subject, () => fs.writeFileSync(writing, bytes));
    this.#written += bytes.length;
  }
}
