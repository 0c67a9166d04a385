// A suspended function may set a parameter to null, and expects its value to be freed.
import { isObject } from "../values/reflect.ts";

/** Holds arguments only while the program does, and at least until the running code yields. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- assignments that only have to happen
export function weak<A>(args: A, ..._emptied: unknown[]): A {
  if (typeof WeakRef !== "function") return args;
  for (const name of Object.keys(args as object)) {
    const value = (args as Record<string, unknown>)[name];
    if (isObject(value) || (typeof value === "string" && value.length > 10000))
      Object.defineProperty(args, name, {
        get: readerOf(new WeakRef(isObject(value) ? value : { value }), !isObject(value)),
      });
  }
  return args;
}

function readerOf(reference: WeakRef<{ value?: unknown }>, isBoxed: boolean): () => unknown {
  return () => (isBoxed ? reference.deref()?.value : reference.deref()) ?? "[freed]";
}

/** What a parameter is set to once the closure has its own copy. */
export function gone(): never {
  return undefined as never;
}
