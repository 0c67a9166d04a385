import path from "node:path";
import { threadId } from "node:worker_threads";
import { writeAll } from "../../../../runtime/core/descriptors.ts";
import { fileSystem } from "../../../../runtime/core/file-system.ts";
import { type Entry, JOURNAL_SUFFIX } from "../protocol.ts";
import { softly } from "./watch.ts";

/** One thread's files under `--failed`. The folder is gone if the thread outlives the run. */
export class Keeper {
  /** Taken now, before a test mocks it. */
  readonly #fs = fileSystem()!;
  readonly #folder: string;
  /** In the order of their start, and apart even if a pid is used again. */
  readonly #thread = `${Date.now()}-${process.pid}-${threadId}`;
  #journal: number | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  note(number: number, entry: Omit<Entry, "key">): void {
    softly(() => {
      this.#journal ??= this.#open(this.#thread + JOURNAL_SUFFIX, "a");
      const key = `${this.#thread}-${number}`;
      writeAll(this.#journal, `${JSON.stringify({ key, ...entry })}\n`);
    });
  }

  /** Replaces what was saved under this number. */
  save(number: number, lines: readonly string[]): void {
    softly(() => {
      const descriptor = this.#open(`${this.#thread}-${number}.jsonl`, "w");
      try {
        writeAll(descriptor, lines.map((line) => `${line}\n`).join(""));
      } finally {
        this.#fs.closeSync(descriptor);
      }
    });
  }

  #open(name: string, flags: "a" | "w"): number {
    return this.#fs.openSync(path.join(this.#folder, name), flags as "a");
  }
}
