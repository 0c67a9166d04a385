import type { ChildProcess } from "node:child_process";
import os from "node:os";
import { setImmediate } from "node:timers/promises";

/** A terminal sends these to the command too, and many commands take a second one as "quit now". */
const FROM_KEYBOARD: NodeJS.Signals[] = ["SIGINT", "SIGQUIT", "SIGBREAK"];
export const SIGNALS: NodeJS.Signals[] = [...FROM_KEYBOARD, "SIGTERM", "SIGHUP"];
/** Without a terminal, a command that outlives such a signal by this long may not have had it. */
const GRACE_MS = 1000;

export function exitCodeFor(signal: NodeJS.Signals): number {
  return 128 + os.constants.signals[signal];
}

/** Keeps signals from ending this process while files are wrapped. They end the command instead. */
export class Signals {
  #first: NodeJS.Signals | undefined;
  #forward: ((signal: NodeJS.Signals) => void) | undefined;
  readonly #listener = (signal: NodeJS.Signals): void => {
    this.#first ??= signal;
    this.#forward?.(signal);
  };

  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.#listener);
  }

  /** A signal that came during synchronous work takes a whole turn of the event loop to show. */
  async received(): Promise<NodeJS.Signals | undefined> {
    await setImmediate();
    await setImmediate();
    return this.#first;
  }

  forwardTo(child: ChildProcess, hasTerminal: boolean): void {
    this.#forward = (signal) => {
      // Windows can send no SIGHUP, and there the console is closing for the command too.
      if (process.platform === "win32") return;
      if (!FROM_KEYBOARD.includes(signal)) child.kill(signal);
      else if (!hasTerminal) setTimeout(() => child.kill(signal), GRACE_MS).unref();
    };
  }

  release(): void {
    for (const signal of SIGNALS) process.off(signal, this.#listener);
  }
}
