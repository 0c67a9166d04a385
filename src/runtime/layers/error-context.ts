import { escapeControls, quote } from "../core/escape.ts";
import type { ErrorContext } from "../core/shared.ts";
import { sharedState } from "../core/state.ts";
import { findProperty, isObject, isProxy } from "../values/reflect.ts";
import { findKnown, withHidden } from "../values/secret-flow.ts";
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
  writeContext(error, known);
  showContextWhenUncaught();
}

/** The callees wrote their context before this call could say what is secret. */
export function hideInContext(error: unknown, secrets: readonly string[]): void {
  const printed = secrets.map((secret) => quote(secret).slice(1, -1)).concat(secrets);
  const scrub = (text: string): string =>
    withHidden(text, text.length, (hide) => findKnown(text, printed, hide))?.replace(
      /"\[redacted]"/g,
      "[redacted]",
    ) ?? text;
  for (let left = 50; left > 0 && isObject(error); left--) {
    const known = knownContext(error);
    if (known && known.messages.length > 0) {
      known.messages = known.messages.map(scrub);
      writeContext(error, known);
    }
    // The message of an error that `--as` made is context too.
    const message: unknown = findProperty(error, "message").value;
    if (known?.conversions && typeof message === "string" && scrub(message) !== message) {
      const stack = String((error as Error).stack);
      defineHidden(error, "message", scrub(message));
      defineHidden(error, "stack", stack.split(message).join(scrub(message)));
    }
    error = findProperty(error, "cause").value;
  }
}

function writeContext(error: object, known: ErrorContext): void {
  const lines = known.messages.map((text) => "\n    context: " + escapeControls(text));
  if (known.omitted > 0) lines.splice(20, 0, `\n    ... ${known.omitted} more`);
  writeToStack(error as Error, known, lines.join(""));
}

function writeToStack(error: Error, known: ErrorContext, text: string): void {
  if (known.unread && Object.getOwnPropertyDescriptor(error, "stack")?.get === known.unread) {
    known.written = text;
    return;
  }
  const stack = known.written === "" ? readStackUnseen(error, known) : error.stack;
  if (typeof stack !== "string") return;
  if (known.unread && known.written === "") {
    known.written = text;
    return;
  }
  // The program may have added to the stack, or replaced it, since the last time.
  const at = stack.lastIndexOf(known.written);
  const next =
    at < 0 ? stack + text : stack.slice(0, at) + text + stack.slice(at + known.written.length);
  const isOwn = Object.getOwnPropertyDescriptor(error, "stack") !== undefined;
  const isSet = isOwn ? Reflect.set(error, "stack", next) : defineHidden(error, "stack", next);
  if (isSet) known.written = text;
}

/**
 * Node writes a stack's first line when the stack is first read, so a caller's change to the message
 * still gets into it. Reading it with a mark for the message shows whether that is still to come.
 * If so, a getter takes over the job.
 */
function readStackUnseen(error: Error, known: ErrorContext): unknown {
  const own = Object.getOwnPropertyDescriptor(error, "message");
  const mark = "\0fnwrap\0";
  const canMark = own ? own.writable : findProperty(error, "message").value === "";
  if (!canMark || !Object.prototype.hasOwnProperty.call(error, "stack")) return error.stack;
  if (!Object.isExtensible(error)) return error.stack;
  let stack: unknown;
  try {
    Object.defineProperty(
      error,
      "message",
      own ? { value: mark } : { value: mark, configurable: true },
    );
    stack = error.stack;
  } finally {
    if (own) Object.defineProperty(error, "message", own);
    else Reflect.deleteProperty(error, "message");
  }
  if (typeof stack !== "string" || !stack.includes(mark)) return stack;
  const parts = stack.split(mark);
  const name = findProperty(error, "name").value as unknown;
  let fixed: { value: unknown } | undefined;
  const fix = (value: unknown): unknown => {
    known.unread = undefined;
    fixed = { value };
    defineHidden(error, "stack", value);
    return value;
  };
  known.unread = () => (fixed ? fixed.value : fix(stackFrom(parts, name, error) + known.written));
  const accessor = { get: known.unread, set: fix, configurable: true };
  if (Reflect.defineProperty(error, "stack", accessor)) return stack;
  return (error.stack = fix(stackFrom(parts, name, error)) as string);
}

/** `parts` stand around the message. An error without one has no colon after its name. */
function stackFrom(parts: string[], oldName: unknown, { name, message }: Error): string {
  let head = parts[0];
  if (typeof oldName === "string" && head.startsWith(oldName))
    head = name + head.slice(oldName.length);
  const text = message === undefined ? "" : String(message);
  return [text === "" ? head.replace(/: $/, "") : head].concat(parts.slice(1)).join(text);
}

/** Not enumerable, like an error's own `stack` and `cause`. */
export function defineHidden(error: object, key: string, value: unknown): boolean {
  return Reflect.defineProperty(error, key, { value, writable: true, configurable: true });
}
