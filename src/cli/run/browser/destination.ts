import fs from "node:fs";
import path from "node:path";
import { describeError } from "../../../project/files/system-errors.ts";
import { printable, type Streams } from "../../output/terminal.ts";
import { traceFileOf } from "../trace-file.ts";

/** Where `FNWRAP_OUT` sends the pages' lines. */
export class Destination {
  readonly takesEvents: boolean;
  /** Settles once the reader has all that was written, so that a slow one holds the pages back. */
  written = Promise.resolve();
  readonly #stream: NodeJS.WritableStream;
  #file: string | undefined;

  constructor({ env, stdout, stderr }: Streams) {
    this.#file = traceFileOf(env);
    this.#stream = env.FNWRAP_OUT?.trim() === "stdout" ? stdout : stderr;
    this.takesEvents = /\.jsonl$/i.test(this.#file ?? "");
  }

  write(lines: readonly string[]): void {
    if (lines.length === 0) return;
    let text = `${lines.join("\n")}\n`;
    if (this.#file !== undefined) {
      try {
        fs.mkdirSync(path.dirname(this.#file), { recursive: true });
        // One write, since the command's processes append to the file too.
        return fs.appendFileSync(this.#file, text);
      } catch (error) {
        const cause = printable(`${this.#file} (${describeError(error)})`);
        text = `fnwrap: cannot write to ${cause}, so lines go to stderr\n${text}`;
        this.#file = undefined;
      }
    }
    this.written = new Promise((resolve) => this.#stream.write(text, () => resolve()));
  }
}
