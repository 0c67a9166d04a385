import type { ChildProcess, StdioOptions } from "node:child_process";
import picocolors from "picocolors";
import { plural } from "../../runtime/core/plural.ts";

type Output = NodeJS.WritableStream & { isTTY?: boolean };

export interface Streams {
  stdin: NodeJS.ReadableStream;
  stdout: Output;
  stderr: Output;
  env: NodeJS.ProcessEnv;
  /** For `run`: the streams of the command, if they are not those of this process. */
  command?: { stdio: StdioOptions; onStart?: (child: ChildProcess) => void };
}

export type Colours = ReturnType<typeof picocolors.createColors>;

export function write(stream: Output, data: string | Buffer): void {
  if (!stream.listeners("error").includes(allowClosedPipe)) stream.on("error", allowClosedPipe);
  stream.write(data);
}

/** `fnwrap … --dry | head` is no failure, but a patch cut short by a full disk is. */
function allowClosedPipe(error: NodeJS.ErrnoException): void {
  // EIO comes from a terminal that was closed.
  if (error.code !== "EPIPE" && error.code !== "EIO") throw error;
}

export function isTerminal({ stderr, env }: Streams, output = stderr): boolean {
  return output.isTTY === true && env.TERM !== "dumb";
}

export function coloursFor(streams: Streams, output = streams.stderr): Colours {
  const { NO_COLOR, FORCE_COLOR } = streams.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal(streams, output);
  return picocolors.createColors(wanted && !NO_COLOR);
}

/** The names of files and functions may hold characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export function paint(lines: readonly string[], colour: (text: string) => string): string[] {
  return lines.map((line) => `${colour(printable(line))}\n`);
}

export function count(number: number, noun: string): string {
  return `${number} ${plural(number, noun)}`;
}
