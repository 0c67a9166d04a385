// Under `FNWRAP=on-error`, lets the held lines out when an error goes uncaught.
import { fileSystem } from "../core/file-system.ts";
import { host, type HostProcess } from "../core/host.ts";
import { plural } from "../core/plural.ts";
import type { HeldLines, LineRing } from "../core/shared.ts";
import { quietly, sharedState } from "../core/state.ts";
import { deliverLine, flushOutput } from "./destination.ts";
import { droppedEvent } from "./events.ts";
import { forgetHeldLines, newHeldLines, setLinesAside } from "./held-lines.ts";

export function startHolding(): HeldLines {
  const held = newHeldLines();
  // A bundler's stand-in for `process` has no files, and reports no errors.
  if (fileSystem()) releaseOnCrash(host().process!, held);
  else releaseOnPageError(held);
  return held;
}

// A listener for "uncaughtException" or "unhandledRejection" would keep the program alive.
function releaseOnCrash(process: HostProcess, held: HeldLines): void {
  process.prependListener("uncaughtExceptionMonitor", () => {
    const isHandled =
      process.listenerCount("uncaughtException") > 0 ||
      process.hasUncaughtExceptionCaptureCallback?.() === true;
    quietly(isHandled ? setLinesAside : releaseLines, held, undefined);
  });
  let ranOutOfWork = false;
  if (host().Bun) process.prependListener("beforeExit", () => (ranOutOfWork = true));
  process.prependListener("exit", (code) => {
    if (!code) return;
    const isRejection = !ranOutOfWork && quietly(exitsForRejection, process, undefined);
    if (isRejection) quietly(releaseLines, held, undefined);
    else if (held.aside) quietly(releaseLines, held, held.aside);
  });
}

/** No monitor hears of these rejections, and only the stack tells who is ending the program. */
function exitsForRejection(process: HostProcess): boolean {
  // Bun ends the program by itself, with no call of `process.exit`.
  if (host().Bun) return !/\bat exit \(/.test(String(new Error().stack));
  // process.on("unhandledRejection", () => process.exit(1))
  const hasHandler = process.listenerCount("unhandledRejection") > 0;
  return hasHandler && /\bat emitUnhandledRejection \(/.test(String(new Error().stack));
}

function releaseOnPageError(held: HeldLines): void {
  for (const type of ["error", "unhandledrejection"]) {
    host().addEventListener?.(type, (event) => {
      // Later, because the page's own listeners may come after this one.
      setTimeout(() => event.defaultPrevented || quietly(releaseLines, held, undefined));
    });
  }
}

function releaseLines(held: HeldLines, ring: LineRing | undefined): void {
  const state = sharedState();
  const { settings, events } = state;
  const { lines, dropped, total } = ring ?? held;
  if (settings.mode !== "on-error" || total === 0) return;
  held.releasing = true;
  try {
    const rest = dropped > 0 ? ` (${dropped} earlier ${plural(dropped, "line")} dropped)` : "";
    if (!events) deliverLine(state, "fnwrap: the last calls before an uncaught error" + rest);
    for (let n = dropped; n < total; n++) deliverLine(state, lines[n % lines.length].slice(0, -1));
    if (events && dropped > 0) deliverLine(state, droppedEvent(dropped));
    flushOutput();
  } finally {
    held.releasing = false;
    forgetHeldLines(held);
  }
}
