import spawn from "cross-spawn";
import path from "node:path";
import tty from "node:tty";
import { describeError } from "../../project/files/system-errors.ts";
import { printable, type Streams } from "../output/terminal.ts";
import { requiring, restrictsReading } from "./node-options.ts";
import { Relay } from "./relay.ts";
import { exitCodeFor, type Signals } from "./signals.ts";
import { traceFileOf } from "./trace-file.ts";

/** As in a shell. */
const NOT_STARTED = { cannotRun: 126, notFound: 127 };

export interface Ended {
  code: number;
  neverStarted?: boolean;
  /** Settles once all that the command wrote is passed on. */
  output?: Promise<void>;
}

/** Runs the command to its end. cross-spawn escapes for `npm.cmd`. */
export async function execute(
  [command, ...args]: readonly string[],
  signals: Signals,
  streams: Streams,
  needsResolver: boolean,
): Promise<Ended> {
  const relay = streams.env.FNWRAP_OUT?.trim() ? undefined : tryRelay(streams);
  const env = { ...streams.env, ...relay?.variables(streams.env) };
  if (needsResolver && !restrictsReading(args, env))
    env.NODE_OPTIONS = requiring("resolver.cjs", env);
  const out = traceFileOf(env);
  // The command's children may run in other folders.
  if (out) env.FNWRAP_OUT = path.resolve(out);
  let code: number;
  let neverStarted = false;
  try {
    code = await new Promise<number>((resolve, reject) => {
      const stdio = streams.command?.stdio ?? relay?.stdio ?? "inherit";
      const child = spawn(command, args, { env, stdio });
      streams.command?.onStart?.(child);
      signals.forwardTo(child, [0, 1, 2].some(tty.isatty));
      child.on("error", (error: NodeJS.ErrnoException) => {
        // A signal that could not be passed on is no reason to stop waiting.
        if (error.syscall !== "kill") reject(error);
      });
      child.on("exit", (code, signal) => resolve(code ?? exitCodeFor(signal!)));
    });
  } catch (error) {
    neverStarted = true;
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    const cause = isMissing ? `command not found${adviceOn(command)}` : describeError(error);
    streams.stderr.write(`error: cannot run "${printable(command)}": ${cause}\n`);
    code = isMissing ? NOT_STARTED.notFound : NOT_STARTED.cannotRun;
  }
  return { code, neverStarted, output: relay?.close() };
}

function adviceOn(command: string): string {
  if (/^\w+=/.test(command)) return "; there is no shell, so set variables before fnwrap";
  return /\s/.test(command) ? "; there is no shell, so give each word on its own" : "";
}

/** Without a temporary folder to write in, the trace goes straight to stderr. */
function tryRelay({ stderr }: Streams): Relay | undefined {
  try {
    return new Relay(stderr);
  } catch {
    return undefined;
  }
}
