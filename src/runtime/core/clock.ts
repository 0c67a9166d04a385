/* eslint-disable no-var -- see index.ts */
import { builtinModule, host, type Host } from "./host.ts";

var readClock: (() => number) | undefined;

/** Milliseconds from an arbitrary start. */
export function now(): number {
  return (readClock ??= findClock())();
}

/** When `now` was 0, in milliseconds since 1970. */
export function clockOrigin(): number {
  return hostClock()?.timeOrigin ?? Date.now() - now();
}

// Fake timers replace the global `performance` and spies sit on the object, so neither is asked.
function hostClock(): Host["performance"] {
  return builtinModule<Host>("perf_hooks")?.performance ?? host().performance;
}

function findClock(): () => number {
  const clock = hostClock();
  return clock ? (Object.getPrototypeOf(clock)?.now ?? clock.now).bind(clock) : Date.now;
}

export function formatDuration(ms: number): string {
  if (ms < 0.0009995) return Math.round(ms * 1e6) + "ns";
  if (ms < 0.99995) return (ms * 1e3).toFixed(1) + "\u00b5s";
  return ms < 999.95 ? ms.toFixed(1) + "ms" : (ms / 1e3).toFixed(1) + "s";
}
