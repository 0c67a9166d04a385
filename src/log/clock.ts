let origin = performance.timeOrigin;

/** `Date.now` has no microseconds, and the precise clock misses a sleep or a corrected date. */
export function now(): number {
  const elapsed = performance.now();
  const wall = Date.now();
  if (Math.abs(origin + elapsed - wall) > 5) origin = wall - elapsed;
  return Math.round((origin + elapsed) * 1000) / 1000;
}
