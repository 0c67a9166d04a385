import type { StdioOptions } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import { identityOf } from "./identity.ts";
import { requiring } from "./node-options.ts";

const POLL_MS = 10;
const CHUNK_BYTES = 1 << 20;

/**
 * A pipe mixes long writes from several writers, and a test runner passes its workers' output on
 * in chunks that end anywhere. An append to a file is never split, so such output goes to a file,
 * which this process alone copies to stderr.
 */
export class Relay {
  readonly stdio: StdioOptions;
  readonly #folder = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-run-"));
  readonly #file = path.join(this.#folder, "output");
  readonly #descriptor = fs.openSync(this.#file, "a+");
  /** Where the command's own stderr leads. */
  readonly #stderr: number;
  readonly #copying: Promise<void>;
  /** The file's size when the command ended. What it left running is not waited for. */
  #end: number | undefined;

  constructor(output: NodeJS.WritableStream) {
    const stats = fs.fstatSync(2);
    const isPipe = stats.isFIFO() || stats.isSocket();
    this.#stderr = isPipe ? this.#descriptor : 2;
    // After `2>&1` the two must stay in order.
    const isJoined = isPipe && identityOf(1) === identityOf(2);
    this.stdio = [0, isJoined ? this.#descriptor : 1, this.#stderr];
    this.#copying = this.#copyTo(output);
  }

  variables(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    return {
      FNWRAP_RELAY: JSON.stringify({ file: this.#file, stderr: identityOf(this.#stderr) }),
      NODE_OPTIONS: requiring("preload.cjs", env),
    };
  }

  /** Removes the file at once. The promise waits for the reader, which may be a pager. */
  async close(): Promise<void> {
    this.#end = fs.fstatSync(this.#descriptor).size;
    try {
      fs.rmSync(this.#folder, { recursive: true, force: true });
    } catch {
      // On Windows, a process that the command left running may hold the file.
    }
    await this.#copying;
    fs.closeSync(this.#descriptor);
  }

  async #copyTo(output: NodeJS.WritableStream): Promise<void> {
    for (let position = 0; ;) {
      const { size } = fs.fstatSync(this.#descriptor);
      // `echo > /dev/stderr` in a script empties the file.
      if (size < position) position = 0;
      const left = Math.min(size, this.#end ?? size) - position;
      if (left > 0) {
        const chunk = this.#read(position, left);
        position += chunk.length;
        await new Promise((resolve) => output.write(chunk, resolve));
        // A write to a terminal or file is done at once, and signals would never get their turn.
        await setImmediate();
      } else if (this.#end === undefined) await setTimeout(POLL_MS);
      else return;
    }
  }

  /** Whole lines, if there are any. */
  #read(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.min(length, CHUNK_BYTES));
    const bytes = buffer.subarray(0, fs.readSync(this.#descriptor, buffer, { position }));
    return bytes.subarray(0, bytes.lastIndexOf("\n") + 1 || bytes.length);
  }
}
