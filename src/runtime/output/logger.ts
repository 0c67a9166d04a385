/* eslint-disable no-var -- see index.ts */
import { currentFrame, prepareFrames, setFrame } from "../core/depth.ts";
import type { Level } from "../core/settings.ts";
import type { Site } from "../core/site.ts";
import { quietly, sharedState } from "../core/state.ts";
import { complain } from "../core/streams.ts";
import { logEvent } from "./events.ts";
import { writeLine } from "./lines.ts";

type Method = Level | "warning";

interface Logger extends Partial<Record<Method, (message: unknown, origin?: unknown) => unknown>> {
  /** pino and winston */
  isLevelEnabled?(level: string): boolean;
  /** LogTape */
  isEnabledFor?(level: string): boolean;
  category?: unknown;
  getChild?: unknown;
  /** console */
  groupEnd?: unknown;
}

/** fnwrap/log gives the place `skip` frames beyond the caller of `callee`, or else no place. */
type Locator = (callee?: unknown, skip?: number) => unknown;

var complainedOfLogger: boolean | undefined;

export function loggerWants(target: unknown, level: Level): boolean {
  const logger = target as Logger;
  if (typeof logger.isLevelEnabled === "function") {
    return logger.isLevelEnabled(methodFor(logger, level));
  }
  if (typeof logger.isEnabledFor !== "function" || !isLogTape(logger)) return true;
  return logger.isEnabledFor(level === "warn" ? "warning" : level);
}

/** Held lines come out as the program dies, when a logger may no longer deliver them. */
export function usesLogger(site: Site): boolean {
  return !!site.logger && sharedState().settings.mode !== "on-error";
}

export function locatorOf(site: Site): Locator | undefined {
  if (!usesLogger(site)) return undefined;
  return (site.logger as Record<symbol, Locator | undefined>)[Symbol.for("fnwrap.log.locate")];
}

/**
 * Where the wrapper is, for a logger that records it. `frames` counts the runtime's functions
 * between the wrapper and `quietly`. Unlike file names, that count survives bundling.
 */
export function wrapperOrigin(site: Site, frames: number): unknown {
  return locatorOf(site)?.(quietly, frames);
}

/** The text is the only argument that other loggers get, so none reads `%s` in it as a format. */
export function sendToLogger(site: Site, level: Level, text: string, origin: unknown): void {
  const logger = site.logger as Logger;
  const method = methodFor(logger, level);
  if (typeof logger[method] !== "function") {
    if (!complainedOfLogger) complain(`the logger has no "${level}" method, so it is not used`);
    complainedOfLogger = true;
    return writeLine(sharedState().events ? logEvent(site, level, text) : text);
  }
  prepareFrames();
  const outer = currentFrame();
  // Too deep to print: wrapped code that the logger runs later would otherwise log without end.
  setFrame({ depth: Infinity, id: 0 });
  try {
    const place = origin ?? locatorOf(site)?.();
    if (place) logger[method](text, place);
    else logger[method](literalFor(logger, text));
  } finally {
    setFrame(outer);
  }
}

/** LogTape reads braces in a string as placeholders, but not in a tagged template. */
export function literalFor(logger: unknown, text: string): unknown {
  return isLogTape(logger as Logger) ? Object.assign([text], { raw: [text] }) : text;
}

// winston has no `trace`, and with syslog's levels no `warn`. `console.trace` prints a stack.
function methodFor(logger: Logger, level: Level): Method {
  if (level === "trace" && (!logger.trace || logger.groupEnd)) return "debug";
  return level === "warn" && !logger.warn ? "warning" : level;
}

function isLogTape(logger: Logger): boolean {
  return typeof logger.getChild === "function" && Array.isArray(logger.category);
}
