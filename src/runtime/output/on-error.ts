import { fileSystem } from "./descriptors.ts";
import { writeDroppedEvent } from "./events.ts";
import { host, type HostProcess } from "../core/host.ts";
import { flushOutput, writeLine } from "./output.ts";
import { quietly, sharedState } from "../core/state.ts";

interface LineRing {
  /** Line number `n` is at `n % lines.length`. */
  lines: string[];
  dropped: number;
  total: number;
}

/** The latest lines under `FNWRAP=on-error`. Shared with other copies, as `State` is. */
export interface HeldLines extends LineRing {
  characters: number;
  releasing: boolean;
  /** The lines before the last uncaught error that the program's own handler took. */
  aside?: LineRing | undefined;
}

export function holdLine(line: string): void {
  const held = (sharedState().held ??= startHolding());
  const { lines } = held;
  // Joining makes a copy. The line as it came may point into a huge string that it quotes.
  const copy = [line, ""].join("\n");
  held.characters += copy.length;
  while (
    held.total - held.dropped >= lines.length ||
    (held.characters > 250000 && held.dropped < held.total)
  ) {
    const oldest = held.dropped++ % lines.length;
    held.characters -= lines[oldest].length;
    lines[oldest] = "";
  }
  lines[held.total++ % lines.length] = copy;
}

export function forgetHeldLines(held: HeldLines): void {
  held.lines.fill("");
  held.dropped = held.total = held.characters = 0;
  held.aside = undefined;
}

function startHolding(): HeldLines {
  const lines = new Array<string>(1000).fill("");
  const held = { lines, dropped: 0, total: 0, characters: 0, releasing: false };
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

// A handler may shut down before it exits, and those calls would push out the ones that matter.
function setLinesAside(held: HeldLines): void {
  held.aside = { lines: held.lines.slice(), dropped: held.dropped, total: held.total };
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
  const { settings, events } = sharedState();
  const { lines, dropped, total } = ring ?? held;
  if (settings.mode !== "on-error" || total === 0) return;
  held.releasing = true;
  try {
    const rest = dropped > 0 ? ` (${dropped} earlier line${dropped > 1 ? "s" : ""} dropped)` : "";
    if (!events) writeLine("fnwrap: the last calls before an uncaught error" + rest);
    for (let n = dropped; n < total; n++) writeLine(lines[n % lines.length].slice(0, -1));
    if (events && dropped > 0) writeDroppedEvent(dropped);
    flushOutput();
  } finally {
    held.releasing = false;
    forgetHeldLines(held);
  }
}
