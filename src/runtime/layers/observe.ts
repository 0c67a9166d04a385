// The ways to learn how a call ends. A layer supplies an Observer and picks the one for its form.
import { setFrame } from "../core/depth.ts";
import type { Frame } from "../core/shared.ts";
import type { Site } from "../core/site.ts";
import { quietly } from "../core/state.ts";
import { isPlainPromise } from "../values/reflect.ts";
import { openCall, type Ending, type OpenCall } from "./open-call.ts";

/** One call, as one layer sees it. Its hooks run through `quietly`. */
export interface Observer {
  site: Site;
  outer: Frame | undefined;
  /** The frame for the calls inside, if the layer adds depth. */
  inner: Frame | undefined;
  onReturn(observer: this, value: unknown): void;
  onThrow(observer: this, error: unknown): void;
}

/** For a function that is not async. */
export function observeSync<A, R>(observer: Observer, args: A, body: (args: A) => R): R {
  let result: R;
  try {
    if (observer.inner) setFrame(observer.inner);
    result = body(args);
  } catch (error) {
    if (observer.inner) setFrame(observer.outer);
    quietly(observer.onThrow, observer, error);
    throw error;
  }
  if (observer.inner) setFrame(observer.outer);
  const followed = observer.site.followPromises && quietly(followPromise, observer, result);
  if (followed) return followed as R;
  quietly(observer.onReturn, observer, result);
  return result;
}

/** Watches from the side, which hides no rejection because the wrapper awaits the same promise. */
export function observeAsync<A, R>(observer: Observer, args: A, body: (args: A) => R): R {
  let promise: R;
  try {
    if (observer.inner) setFrame(observer.inner);
    promise = body(args);
  } finally {
    if (observer.inner) setFrame(observer.outer);
  }
  quietly(watchPromise, observer, promise as PromiseLike<unknown>);
  return promise;
}

function watchPromise(observer: Observer, promise: PromiseLike<unknown>): void {
  promise.then(
    (value) => quietly(observer.onReturn, observer, value),
    (error) => quietly(observer.onThrow, observer, error),
  );
}

/** Gives a new promise: watching marks the first as handled, and nobody may be awaiting it. */
function followPromise(observer: Observer, result: unknown): Promise<unknown> | undefined {
  if (!isPlainPromise(result)) return undefined;
  return result.then(
    (value) => {
      quietly(observer.onReturn, observer, value);
      return value;
    },
    (error) => {
      quietly(observer.onThrow, observer, error);
      throw error;
    },
  );
}

export function observeInPlace<A>(observer: Observer | undefined, args: A): OpenCall<A> {
  const call = openCall(args, observer, followObserved, endObserved);
  if (observer?.inner) setFrame(observer.inner);
  return call;
}

function followObserved(observer: Observer | undefined, value: unknown): unknown {
  return observer?.site.followPromises ? quietly(followPromise, observer, value) : undefined;
}

function endObserved(observer: Observer | undefined, ending: Ending, result: unknown): void {
  if (observer === undefined) return;
  if (observer.inner) setFrame(observer.outer);
  if (ending === "threw") quietly(observer.onThrow, observer, result);
  else if (ending === "returned") quietly(observer.onReturn, observer, result);
}
