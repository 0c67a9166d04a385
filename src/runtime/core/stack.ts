/** The running functions, one a line, from the caller of `top` outwards. Empty if the host cannot tell. */
export function stackBelow(top: (...args: never[]) => unknown, limit: number): string {
  const errors = Error as unknown as Record<string, unknown>;
  const { stackTraceLimit, prepareStackTrace } = errors;
  const holder = { stack: "" };
  try {
    errors.stackTraceLimit = limit;
    // The program's own formatter may load source maps, and would see the call.
    errors.prepareStackTrace = (_: unknown, sites: unknown[]) => sites.join("\n");
    (errors.captureStackTrace as (holder: object, top: unknown) => void)(holder, top);
    return holder.stack.replace(/^async |:\d+:\d+\)?$/gm, "") + "\n";
  } catch {
    return "";
  } finally {
    Reflect.set(errors, "stackTraceLimit", stackTraceLimit);
    Reflect.set(errors, "prepareStackTrace", prepareStackTrace);
  }
}
