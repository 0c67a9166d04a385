// Gets lines out as the process ends, and leaves the way that it ends alone.
import { isError, textOf } from "./formats/values.ts";
import { keysFor } from "./keys.ts";
import { NOWHERE, originOfStack } from "./location.ts";
import { log, writeRecord } from "./logger.ts";
import type { Output } from "./output.ts";
import { NO_KEYS } from "./record.ts";
import type { Signal } from "./settings.ts";

export type Undo = () => void;

let isExiting = false;
let isInDanger = false;

/** Whether the program's own handlers may be the last code to run. */
export function isEnding(): boolean {
  return isExiting || isInDanger;
}

export function listen(event: string, listener: (...args: never[]) => void): Undo {
  process.on(event, listener as () => void);
  return () => process.off(event, listener as () => void);
}

export function watchExit(outputs: readonly Output[]): Undo {
  return listen("exit", (code: number) => {
    isExiting = true;
    save(outputs, Number(code) !== 0);
    for (const output of outputs) output.run("exit");
  });
}

/** A monitor, unlike an `uncaughtException` listener, does not keep the process alive. */
export function watchCrashes(outputs: readonly Output[], logsError: boolean): Undo {
  return listen("uncaughtExceptionMonitor", (error: unknown) => {
    try {
      if (logsError && log.isLevelEnabled("error")) {
        const origin = isError(error) ? originOfStack(error.stack) : NOWHERE;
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
