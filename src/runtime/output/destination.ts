// Where `FNWRAP_OUT` sends lines: a function, a standard stream or a file.
import { errorCode, writeAll } from "../core/descriptors.ts";
import { fileSystem } from "../core/file-system.ts";
import { host, isPermitted } from "../core/host.ts";
import type { Output, State } from "../core/shared.ts";
import { sharedState } from "../core/state.ts";
import { complain, writeStandard } from "../core/streams.ts";

export function deliverLine(state: State, line: string): void {
  const { out } = state.settings;
  if (typeof out === "function") return out(line);
  const output = (state.output ??= openOutput(out));
  if (output.path === undefined) return writeStandard(output.fd, line);

  output.pending += line + "\n";
  if (output.pending.length > 32768 || state.exiting) {
    flushOutput();
  } else if (!output.flushQueued) {
    // Fake timers hold back `nextTick` and `queueMicrotask`, but not a promise.
    void Promise.resolve(output).then(flushQueuedOutput);
    output.flushQueued = true;
  }
}

export function flushOutput(): void {
  const { output } = sharedState();
  if (!output?.pending) return;
  try {
    writeAll(output.fd, output.pending);
  } catch (error) {
    // Without a code it is a stack overflow, and the lines wait for the next flush.
    if (errorCode(error) === undefined) return;
    complainOfFile(output.path!, errorCode(error)!);
    writeStandard(2, output.pending.slice(0, -1));
    sharedState().output = newOutput(2, undefined);
  }
  output.pending = "";
}

export function closeOutput(): void {
  flushOutput();
  const state = sharedState();
  if (state.output?.path !== undefined) fileSystem()!.closeSync(state.output.fd);
  state.output = undefined;
}

function complainOfFile(path: string, cause: string): void {
  complain(`cannot write to ${path} (${cause}), so lines go to stderr`);
}

function flushQueuedOutput(output: Output): void {
  output.flushQueued = false;
  flushOutput();
}

function newOutput(fd: number, path: string | undefined): Output {
  return { fd, path, pending: "", flushQueued: false };
}

function openOutput(out = "stderr"): Output {
  if (out === "stderr" || out === "stdout") return newOutput(out === "stdout" ? 1 : 2, undefined);
  try {
    const output = newOutput(openForAppending(out), out);
    flushOnExit();
    return output;
  } catch (error) {
    complainOfFile(out, errorCode(error) ?? (error as Error).message);
    return newOutput(2, undefined);
  }
}

function openForAppending(path: string): number {
  const fs = fileSystem();
  if (!fs || !isPermitted({ name: "write", path })) throw new Error("no access to files");
  try {
    return fs.openSync(path, "a");
  } catch (error) {
    const folder = /^(.+)[\\/][^\\/]+$/.exec(path);
    if (errorCode(error) !== "ENOENT" || !folder) throw error;
    fs.mkdirSync(folder[1], { recursive: true });
    return fs.openSync(path, "a");
  }
}

// "exit" also comes after an uncaught error. No microtask follows it, so later lines go out at once.
function flushOnExit(): void {
  const state = sharedState();
  if (state.watchingExit) return;
  const process = host().process!;
  state.watchingExit = true;
  state.exiting = process._exiting === true;
  // First in line, because a listener that calls `process.exit` cuts off those after it.
  process.prependListener("exit", () => {
    state.exiting = true;
    flushOutput();
  });
}
