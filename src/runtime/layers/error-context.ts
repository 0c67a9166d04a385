import { escapeControls } from "../core/escape.ts";
import type { ErrorContext } from "../core/shared.ts";
import { sharedState } from "../core/state.ts";
import { isObject, isProxy } from "../values/reflect.ts";
import { showContextWhenUncaught } from "./uncaught.ts";

/** The context that was added to an error, innermost first. */
export function contextOf(error: unknown): string[] {
  return knownContext(error)?.messages.slice() ?? [];
}

export function knownContext(error: unknown): ErrorContext | undefined {
  return isObject(error) ? sharedState().contexts?.get(error) : undefined;
}

export function contextFor(error: object): ErrorContext {
  const known = knownContext(error) ?? { messages: [], omitted: 0, written: "", conversions: 0 };
  (sharedState().contexts ??= new WeakMap()).set(error, known);
  return known;
}

/** Keeps both ends: where a deep recursion failed and began, and a reused error's latest throw. */
export function addContext(error: unknown, message: string): void {
  if (!isObject(error) || isProxy(error) || Object.isFrozen(error)) return;
  const kept = 20;
  const known = contextFor(error);
  if (known.messages.push(message) > 2 * kept) {
    known.messages.splice(kept, 1);
    known.omitted++;
  }
  const lines = known.messages.map((text) => "\n    context: " + escapeControls(text));
  if (known.omitted > 0) lines.splice(kept, 0, `\n    ... ${known.omitted} more`);
  writeToStack(error, known, lines.join(""));
  showContextWhenUncaught();
}

function writeToStack(error: { stack?: unknown }, known: ErrorContext, text: string): void {
  const { stack } = error;
  if (typeof stack !== "string") return;
  // The program may have added to the stack, or replaced it, since the last time.
  const at = stack.lastIndexOf(known.written);
  const next =
    at < 0 ? stack + text : stack.slice(0, at) + text + stack.slice(at + known.written.length);
  const isOwn = Object.getOwnPropertyDescriptor(error, "stack") !== undefined;
  const isSet = isOwn ? Reflect.set(error, "stack", next) : defineHidden(error, "stack", next);
  if (isSet) known.written = text;
}

/** Not enumerable, like an error's own `stack` and `cause`. */
export function defineHidden(error: object, key: string, value: unknown): boolean {
  return Reflect.defineProperty(error, key, { value, writable: true, configurable: true });
}
