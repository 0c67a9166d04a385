import { FileError } from "../engine/index.ts";
import { decode, withoutStandIns } from "./files/encoding.ts";
import { shownPath, statOf } from "./files/paths.ts";
import { checkWrappedSize, readSource } from "./files/read.ts";
import { describeError } from "./files/system-errors.ts";
import { writeAtomically } from "./files/write.ts";
import { RuntimeSupply } from "./generated/supply.ts";
import type { MakePatch } from "./result.ts";
import type { OpenFile, Store } from "./rewrite-file.ts";
import type { Target } from "./target.ts";
import type { Task } from "./task.ts";

/** Reads and writes a task's files, each in its own encoding, and the runtimes that they need. */
export class Disk implements Store {
  readonly #task: Task;
  readonly #makePatch?: MakePatch;
  readonly #runtimes: RuntimeSupply;

  constructor(task: Task, makePatch?: MakePatch) {
    this.#task = task;
    this.#makePatch = makePatch;
    this.#runtimes = new RuntimeSupply(task, makePatch);
  }

  open({ path, modifiedAt }: Target): OpenFile {
    const { options, dry, draft } = this.#task;
    const bytes = readSource(path);
    if (modifiedAt !== undefined && modifiedAt !== statOf(path)?.mtimeMs) {
      throw new Error("changed on disk during the type check, so it was not overwritten");
    }
    const { text, encode } = decode(bytes, JSON.stringify(options));
    const save: OpenFile["save"] = async ({ code, ranges = [], runtime }, result) => {
      if (runtime) await this.#runtimes.prepare(runtime, code, code !== text, result);
      if (code !== text) {
        const changed = encode(code);
        checkWrappedSize(changed);
        if (this.#makePatch) result.patch = await this.#makePatch(path, bytes, changed);
        if (!dry) writeAtomically(path, changed, bytes);
      }
      if (draft) result.draft = { bytes: encode(code).toString("latin1"), ranges };
    };
    return { text, save };
  }

  explain(error: unknown, { path }: Target): string {
    if (error instanceof FileError) return withoutStandIns(error.message);
    return `${shownPath(path, this.#task.cwd)}: ${describeError(error)}`;
  }
}
