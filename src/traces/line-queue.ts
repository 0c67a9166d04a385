import { TextWriter } from "./files.ts";
import { eachLine, LONGEST_LINE } from "./lines.ts";
import { NamelessFile } from "./nameless-file.ts";

/** Lines that wait on disk, to be read back once, in order. */
export class LineQueue {
  readonly #file = new NamelessFile();
  readonly #writer = new TextWriter(this.#file.writing, this.#file.subject);

  add(line: string): void {
    this.#writer.write(`${line}\n`);
  }

  replay(take: (line: string) => void): void {
    this.#writer.flush();
    // A line grows on its way here: it joins two events, and a bad byte decodes to three.
    eachLine(this.#file.reading, take, 8 * LONGEST_LINE);
  }

  close(): void {
    this.#file.close();
  }
}
