import fs from "node:fs";

/** Says which file a failure is about. The CLI words the cause. */
export class FileError extends Error {
  static about(subject: string, cause: unknown): FileError {
    return cause instanceof FileError ? cause : new FileError(subject, { cause });
  }
}

export function about<Result>(subject: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw FileError.about(subject, cause);
  }
}

/** The same for all names and links of one file. */
export function identityOf(stats: fs.BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

/** Merges many small pieces of text into few writes. */
export class TextWriter {
  readonly #descriptor: number;
  readonly #subject: string;
  #pending = "";

  constructor(descriptor: number, subject: string) {
    this.#descriptor = descriptor;
    this.#subject = subject;
  }

  readonly write = (text: string): void => {
    this.#pending += text;
    if (this.#pending.length > 1 << 16) this.flush();
  };

  flush(): void {
    about(this.#subject, () => fs.writeFileSync(this.#descriptor, this.#pending));
    this.#pending = "";
  }
}
