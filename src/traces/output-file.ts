import fs from "node:fs";
import path from "node:path";
import { about, identityOf, TextWriter } from "./files.ts";

/**
 * A report's file. It is opened at once, so that a bad path is known before a long trace is read,
 * but what it held stays until there is something to write.
 */
export class OutputFile {
  readonly identity: string;
  readonly #file: string;
  readonly #descriptor: number;
  readonly #writer: TextWriter;
  readonly #isRegular: boolean;
  readonly #isNew: boolean;
  #isStarted = false;
  #isFinished = false;

  constructor(file: string) {
    const subject = `cannot write ${file}`;
    this.#file = file;
    this.#isNew = !fs.existsSync(file);
    this.#descriptor = about(subject, () => {
      if (!fs.existsSync(path.dirname(file))) fs.mkdirSync(path.dirname(file), { recursive: true });
      return fs.openSync(file, "a");
    });
    const stats = fs.fstatSync(this.#descriptor, { bigint: true });
    this.identity = identityOf(stats);
    this.#isRegular = stats.isFile();
    this.#writer = new TextWriter(this.#descriptor, subject);
  }

  readonly write = (text: string): void => {
    if (!this.#isStarted && this.#isRegular) fs.truncateSync(this.#file);
    this.#isStarted = true;
    this.#writer.write(text);
  };

  finish(): void {
    this.#writer.flush();
    this.#isFinished = true;
  }

  close(): void {
    fs.closeSync(this.#descriptor);
    if (this.#isNew && !this.#isFinished) fs.rmSync(this.#file, { force: true });
  }
}
