import type { ChildProcess } from "node:child_process";
import type { Readable } from "node:stream";

/** Gives both runs the same standard input, without waiting for an end that may never come. */
export class SharedInput {
  readonly #chunks: Buffer[] = [];
  readonly #source: Readable;
  #reader: ChildProcess["stdin"] = null;
  #hasEnded = false;

  constructor(source: NodeJS.ReadableStream) {
    this.#source = source as Readable;
    const end = (): void => {
      this.#hasEnded = true;
      this.#reader?.end();
    };
    source.on("end", end).on("error", end);
    source.on("data", (chunk: Buffer) => {
      this.#chunks.push(chunk);
      if (this.#reader?.write(chunk) !== true) source.pause();
    });
    if (this.#source.readableEnded) end();
  }

  readonly feed = ({ stdin }: ChildProcess): void => {
    this.#reader = stdin;
    // A command need not read it.
    stdin?.on("error", () => {}).on("drain", () => this.#source.resume());
    for (const chunk of this.#chunks) stdin?.write(chunk);
    if (this.#hasEnded) stdin?.end();
    else this.#source.resume();
  };

  close(): void {
    this.#source.destroy();
  }
}
