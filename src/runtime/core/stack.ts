interface StackFrame {
  getFileName?(): string | null | undefined;
}

/** The running functions, from the caller of `top` outwards. Some hosts give text, or nothing. */
export function framesBelow(
  top: (...args: never[]) => unknown,
  limit: number,
): StackFrame[] | string | undefined {
  const errors = Error as unknown as Record<string, unknown>;
  const { stackTraceLimit, prepareStackTrace } = errors;
  const holder: { stack: StackFrame[] | string } = { stack: "" };
  try {
    errors.stackTraceLimit = limit;
    // The program's own formatter may load source maps, and would see the call.
    errors.prepareStackTrace = (_: unknown, frames: unknown[]) => frames;
    (errors.captureStackTrace as (holder: object, top: unknown) => void)(holder, top);
    return holder.stack;
  } catch {
    return undefined;
  } finally {
    Reflect.set(errors, "stackTraceLimit", stackTraceLimit);
    Reflect.set(errors, "prepareStackTrace", prepareStackTrace);
  }
}

/** The same, one a line. Empty if the host cannot tell. */
export function stackBelow(top: (...args: never[]) => unknown, limit: number): string {
  const frames = framesBelow(top, limit);
  if (frames === undefined) return "";
  const text = typeof frames === "string" ? frames : frames.join("\n");
  return text.replace(/^async |:\d+:\d+\)?$/gm, "") + "\n";
}
