import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { about, TextWriter } from "./files.ts";
import { eachLine, LONGEST_LINE } from "./lines.ts";

/** Lines that wait on disk, in a file with no name, which so goes however the process ends. */
export class Spool {
  readonly #writing: number;
  readonly #reading: number;
  readonly #writer: TextWriter;

  constructor() {
    const subject = `cannot write a temporary file in ${os.tmpdir()}`;
    const file = path.join(os.tmpdir(), `fnwrap-${crypto.randomUUID()}`);
    this.#writing = about(subject, () => fs.openSync(file, "wx", 0o600));
    this.#reading = fs.openSync(file, "r");
    fs.unlinkSync(file);
    this.#writer = new TextWriter(this.#writing, subject);
  }

  add(line: string): void {
    this.#writer.write(`${line}\n`);
  }

  replay(take: (line: string) => void): void {
    this.#writer.flush();
    // A line grows on its way here: it joins two events, and a bad byte decodes to three.
    eachLine(this.#reading, take, 8 * LONGEST_LINE);
  }

  close(): void {
    fs.closeSync(this.#writing);
    fs.closeSync(this.#reading);
  }
}
