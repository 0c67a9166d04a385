import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { about } from "./files.ts";

/** A temporary file, removed while it is open, so that it goes however the process ends. */
export class NamelessFile {
  /** What a failure to write it is about. */
  readonly subject = `cannot write a temporary file in ${os.tmpdir()}`;
  readonly writing: number;
  /** Has a position of its own, which writing does not move. */
  readonly reading: number;

  constructor() {
    const file = path.join(os.tmpdir(), `fnwrap-${crypto.randomUUID()}`);
    this.writing = about(this.subject, () => fs.openSync(file, "wx", 0o600));
    try {
      this.reading = about(this.subject, () => fs.openSync(file, "r"));
    } finally {
      fs.unlinkSync(file);
    }
  }

  close(): void {
    fs.closeSync(this.writing);
    fs.closeSync(this.reading);
  }
}
