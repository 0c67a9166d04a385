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

/**
 * In the closure form a layer calls the body itself, after `enterBody` and before one of the three
 * that follow. A function of ours in between would leave recursion less room.
 */
export function enterBody(observer: Observer | undefined): Observer | undefined {
  if (observer?.inner) setFrame(observer.inner);
  return observer;
}

/** Gives what to throw. */
export function bodyThrew(observer: Observer, error: unknown): unknown {
  if (observer.inner) setFrame(observer.outer);
  quietly(observer.onThrow, observer, error);
  return error;
}

export function bodyReturned<R>(observer: Observer, result: R): R {
  if (observer.inner) setFrame(observer.outer);
  const followed = observer.site.followPromises && quietly(followPromise, observer, result);
  if (followed) return followed as R;
  quietly(observer.onReturn, observer, result);
  return result;
}

/** Gives a new promise. V8 finds an error's async callers only through promises with one reaction. */
export function bodyPromised<R>(observer: Observer, promise: R): R {
  if (observer.inner) setFrame(observer.outer);
  return (quietly(watchPromise, observer, promise as Promise<unknown>) as R) ?? promise;
}

/** Gives a new promise: watching marks the first as handled, and nobody may be awaiting it. */
function followPromise(observer: Observer, result: unknown): Promise<unknown> | undefined {
  return isPlainPromise(result) ? watchPromise(observer, result) : undefined;
}

function watchPromise(observer: Observer, promise: Promise<unknown>): Promise<unknown> {
  return promise.then(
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
