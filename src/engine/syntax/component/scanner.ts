import { FileError } from "../../errors.ts";

/** A place in a component file's text, which only moves forward. */
export class Scanner {
  readonly text: string;
  position = 0;
  readonly #path: string;

  constructor(text: string, path: string) {
    this.text = text;
    this.#path = path;
  }

  /** Moves past a sticky pattern if it stands here, or past the next match of a global one. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  /** Moves past the next `closer`, which ends the `what` that began at `start`. */
  close(closer: string, what: string, start: number): void {
    const end = this.text.indexOf(closer, this.position);
    if (end < 0) throw this.unclosed(what, start);
    this.position = end + closer.length;
  }

  unclosed(what: string, start: number): FileError {
    return this.error(`${what} is never closed`, start);
  }

  error(cause: string, position: number): FileError {
    const lines = this.text.slice(0, position).split("\n");
    const at = { line: lines.length, column: lines.at(-1)!.length + 1 };
    return new FileError(this.#path, `cannot tell where its scripts are: ${cause}`, at);
  }
}
