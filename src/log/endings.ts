// Gets lines out as the process ends, and leaves the way that it ends alone.
import { isError, textOf } from "./formats/values.ts";
import { keysFor } from "./keys.ts";
import { NOWHERE, originOfError } from "./location.ts";
import { log, writeRecord } from "./logger.ts";
import type { Output } from "./output.ts";
import { NO_KEYS } from "./record.ts";
import { finishDeliveries } from "./routing.ts";
import type { Signal } from "./settings.ts";

export type Undo = () => void;

let exitCode = 0;
let isInDanger = false;

/** Whether the program's own handlers may be the last code to run. */
export function isEnding(): boolean {
  return isExiting() || isInDanger;
}

/** The same, and the end would be a bad one. */
export function isFailing(): boolean {
  return isInDanger || (isExiting() && Number(process.exitCode ?? exitCode) !== 0);
}

// Node's own flag, as a set-up made inside an exit handler never gets the event.
function isExiting(): boolean {
  return Reflect.get(process, "_exiting") === true;
}

export function listen(event: string, listener: (...args: never[]) => void): Undo {
  process.on(event, listener as () => void);
  return () => process.off(event, listener as () => void);
}

/** Saves before the program's handlers, which may exit at once, and after, for the code they set. */
export function watchExit(outputs: readonly Output[]): Undo {
  function first(code: number): void {
    exitCode = code;
    finishDeliveries();
    save(outputs, isFailing());
  }
  function last(): void {
    save(outputs, isFailing());
    for (const output of outputs) output.run("exit");
  }
  process.prependListener("exit", first).on("exit", last);
  return () => process.off("exit", first).off("exit", last);
}

/** A monitor, unlike an `uncaughtException` listener, does not keep the process alive. */
export function watchCrashes(outputs: readonly Output[], logsError: boolean): Undo {
  return listen("uncaughtExceptionMonitor", (error: unknown) => {
    try {
      if (logsError && log.isLevelEnabled("error")) {
        const origin = isError(error) ? originOfError(error) : NOWHERE;
        writeRecord("", "error", origin, `Uncaught ${textOf(error)}`, keysFor(NO_KEYS, undefined));
      }
    } catch {
      // A throw from a monitor would change the exit code.
    }
    saveInDanger(outputs);
  });
}

/** Steps aside before other listeners run, as some of them kill the process only when alone. */
export function watchSignal(outputs: readonly Output[], signal: Signal): Undo {
  let comeback: NodeJS.Immediate | undefined;
  const install = (): unknown => process.prependOnceListener(signal as NodeJS.Signals, onSignal);
  function onSignal(): void {
    saveInDanger(outputs);
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    comeback = setImmediate(install).unref();
  }
  install();
  return () => {
    clearImmediate(comeback);
    process.off(signal, onSignal);
  };
}

export function save(outputs: readonly Output[], rings: boolean): void {
  for (const output of outputs) {
    output.run("flush");
    if (rings) output.run("dump");
  }
}

function saveInDanger(outputs: readonly Output[]): void {
  save(outputs, true);
  isInDanger = true;
  setImmediate(() => (isInDanger = false)).unref();
}
