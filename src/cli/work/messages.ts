// A parent and its worker exchange lines of JSON on the worker's standard input and output.
// Node's own channel would add a third to the worker's start, and more to each file.
import fs from "node:fs";
import { errorCode, shouldRetry, sleep } from "../../runtime/core/descriptors.ts";

/** Tells a message from what a preloaded module or a Prettier plugin prints. */
const MARK = "\x1efnwrap";
const LINE_FEED = 10;

export const toLine = (message: object): string => `\n${MARK}${JSON.stringify(message)}\n`;

/** Takes a pipe's bytes as they come. */
export class Inbox<Message> {
  #started: Buffer[] = [];

  /** The messages that end in these bytes. */
  take(bytes: Buffer): Message[] {
    const end = bytes.lastIndexOf(LINE_FEED) + 1;
    if (end === 0) {
      this.#started.push(bytes);
      return [];
    }
    const text = Buffer.concat([...this.#started, bytes.subarray(0, end)]).toString();
    this.#started = [bytes.subarray(end)];
    const lines = text.split("\n").filter((line) => line.startsWith(MARK));
    return lines.map((line) => JSON.parse(line.slice(MARK.length)) as Message);
  }
}

/** Waits for each message on standard input, until the parent closes it. */
export function* fromParent<Message>(): Generator<Message> {
  const inbox = new Inbox<Message>();
  const buffer = Buffer.allocUnsafe(65_536);
  for (let size; (size = read(buffer)) > 0;)
    yield* inbox.take(Buffer.from(buffer.subarray(0, size)));
}

function read(buffer: Buffer): number {
  for (;;) {
    try {
      return fs.readSync(0, buffer);
    } catch (error) {
      // Windows ends a pipe with an error.
      if (errorCode(error) === "EOF") return 0;
      if (!shouldRetry(error)) throw error;
      sleep(1);
    }
  }
}
