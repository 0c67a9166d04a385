import { now } from "../core/clock.ts";
import { countCall } from "../core/counts.ts";
import { currentFrame, frameLike } from "../core/depth.ts";
import type { Site } from "../core/site.ts";
import { renderMessage } from "../values/message.ts";
import type { Facts } from "../values/print.ts";
import { findProperty, isObject, isPlainPromise, isProxy, lineageOf } from "../values/reflect.ts";
import { type Body, receiverOf } from "./body.ts";
import { isControlFlow } from "./control-flow.ts";
import {
  addContext,
  contextFor,
  defineHidden,
  hideInContext,
  knownContext,
} from "./error-context.ts";
import { type Ending, openCall, type OpenCall } from "./open-call.ts";

export interface ContextSite extends Site {
  message?: string;
  /** Errors that are returned are explained too. */
  returned?: boolean;
  /** The class that errors are converted to. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each class has its own options
  as?: new (message: string, options?: any) => unknown;
}

interface ExplainedCall extends Pick<Facts, "args" | "count"> {
  site: ContextSite;
  started: number | undefined;
  /** What this call threw last. A followed rejection reaches the `catch` too, through a closure inside. */
  thrown: unknown;
}

/** Explains an error that a function's own `catch` has caught, and gives what to throw. */
export function contextError(site: string | ContextSite, args: unknown, error: unknown): Error {
  return explain(enterContext(site, args), error) as Error;
}

/** Explains the errors of a function that is not async. */
export function context<A, R>(site: string | ContextSite, args: A, body: Body<A, R>): R {
  const call = enterContext(site, args);
  let result: R;
  try {
    result = body.call(receiverOf(args), args);
  } catch (error) {
    throw explain(call, error);
  }
  explainReturned(call, result);
  return (followExplained(call, result) as R | undefined) ?? result;
}

/** Explains the errors of an async function, which must await the result. */
export function contextAsync<A, R>(site: string | ContextSite, args: A, body: Body<A, R>): R {
  const call = enterContext(site, args);
  return explainRejection(call, body.call(receiverOf(args), args) as Promise<unknown>) as R;
}

/** Explains the errors of an async function in its own scope, and those of a promise that it returns. */
export function contextAsyncStart<A>(site: string | ContextSite, args: A): OpenCall<A> {
  return openCall(args, enterContext(site, args), followAwaited, endExplained, explain);
}

/** Explains the errors of a function in its own scope. */
export function contextStart<A>(site: string | ContextSite, args: A): OpenCall<A> {
  return openCall(args, enterContext(site, args), followExplained, endExplained, explain);
}

/** Explains the errors of a generator. */
export function contextGenerator<A>(site: string | ContextSite, args: A): OpenCall<A> {
  return contextStart(site, args);
}

function enterContext(given: string | ContextSite, args: unknown): ExplainedCall {
  const site: ContextSite = typeof given === "string" ? { name: given } : given;
  const { message } = site;
  return {
    site,
    args: args as object,
    count: message?.includes("{count") ? countCall(site, "context\0" + message) : 0,
    started: message?.includes("{elapsed") ? now() : undefined,
    thrown: undefined,
  };
}

function followExplained(call: ExplainedCall, value: unknown): Promise<unknown> | undefined {
  if (!call.site.followPromises || !isPlainPromise(value)) return undefined;
  return explainRejection(call, value);
}

/** The async function would take on this value's outcome anyway, so following it starts nothing. */
function followAwaited(call: ExplainedCall, value: unknown): Promise<unknown> | undefined {
  if (!isObject(value) || (!isProxy(value) && !("then" in value))) return undefined;
  return explainRejection(call, Promise.resolve(value));
}

function explainRejection(call: ExplainedCall, promise: Promise<unknown>): Promise<unknown> {
  return promise.then(
    call.site.returned ? (value) => explainReturned(call, value) : undefined,
    (error) => {
      throw explain(call, error);
    },
  );
}

function endExplained(call: ExplainedCall, ending: Ending, result: unknown): void {
  if (ending === "returned") explainReturned(call, result);
}

/** `error`, `{ ok: false, error }`, and neverthrow's `Err` and `ResultAsync`. Gives `result`. */
function explainReturned(call: ExplainedCall, result: unknown): unknown {
  if (!call.site.returned || !isObject(result)) return result;
  try {
    const error = isError(result) ? result : findProperty(result, "error").value;
    if (isError(error)) explain(call, error, false);
    const promise = findProperty(result, "_promise").value;
    if (isPlainPromise(promise) && findProperty(result, "mapErr").value) {
      Reflect.set(result, "_promise", explainRejection(call, promise));
    }
  } catch {
    // A revoked proxy, in a browser. The result matters more.
  }
  return result;
}

function isError(value: unknown): boolean {
  if (!isObject(value) || isProxy(value)) return false;
  return lineageOf(Object.getPrototypeOf(value)).base === "Error";
}

/** Gives what to throw. */
function explain(call: ExplainedCall, error: unknown, converts = true): unknown {
  try {
    if ((error !== undefined && error === call.thrown) || isControlFlow(error)) return error;
    const { site, args, count, started } = call;
    const elapsed = started === undefined ? 0 : now() - started;
    const frame = frameLike(currentFrame());
    const facts = { site, args, count, elapsed, ret: undefined, err: error, frame, noted: false };
    const message = renderMessage(site.message ?? "in {fn}({args})", facts);
    if (frame.secrets) hideInContext(error, frame.secrets);
    const converted = converts ? convertError(site, error, message) : undefined;
    call.thrown = converted ?? error;
    if (converted) return converted;
    addContext(error, message);
  } catch {
    // Out of stack, or the error's own `stack` accessor threw. The error matters more.
  }
  return error;
}

function convertError({ as: That }: ContextSite, cause: unknown, message: string): unknown {
  if (!That) return undefined;
  // Nearly everything is an `Error` already, so that class makes a chain, which needs a bound.
  const conversions = (knownContext(cause)?.conversions ?? 0) + 1;
  if (conversions > 40 || (That !== Error && cause instanceof That)) return undefined;
  try {
    const error = new That(message, { cause }) as object;
    const kept = findProperty(error, "cause");
    if (kept.value === undefined && !kept.get) defineHidden(error, "cause", cause);
    contextFor(error).conversions = conversions;
    return error;
  } catch {
    // A class that refuses these arguments must not cost the program its error.
    return undefined;
  }
}
