/* eslint-disable @typescript-eslint/no-explicit-any -- the compiler checks the site once before it
   has read the body, and `any` lets that pass. In place there is no body to take a type from. */
import type { AsyncWrapSite, Fixed, InPlaceWrapSite, Seen, SyncWrapSite } from "./hooks.ts";
import { openCall, type OpenCall } from "./open-call.ts";
import { endWrapped, followWrapped, leaveHooks, startHooks, stepOf } from "./run-hooks.ts";

/** Runs a function that is not async inside the user's hooks. */
export function wrap<
  A,
  R = any,
  S = undefined,
  B extends string = never,
  F extends boolean = false,
>(
  site: string | SyncWrapSite<R, A, S, B, F>,
  args: A,
  body: (this: A[keyof A & "this"], args: A & Record<B, S>) => R,
  post?: (ret: Seen<R, F>) => unknown,
): R {
  // The body is called from here, not from a helper, so that recursion has more room.
  const wrapped = startHooks(site, args, post, false);
  let result: unknown;
  try {
    result = stepOf(wrapped, body)();
  } catch (error) {
    return leaveHooks(wrapped, true, error) as R;
  }
  return leaveHooks(wrapped, false, result) as R;
}

/** Runs an async function, which must await the result, inside the user's hooks. */
export function wrapAsync<A, R = any, S = undefined, B extends string = never>(
  site: string | AsyncWrapSite<Awaited<Fixed<R>>, Fixed<A>, S, B>,
  args: A,
  body: (this: A[keyof A & "this"], args: A & Record<B, S>) => R,
  post?: (ret: Awaited<Fixed<R>>) => unknown,
): R {
  const wrapped = startHooks(site, args, post, true);
  let result: unknown;
  try {
    result = stepOf(wrapped, body)();
  } catch (error) {
    return leaveHooks(wrapped, true, error) as R;
  }
  try {
    return leaveHooks(wrapped, false, result) as R;
  } catch (error) {
    // The hooks wait for a promise, so the stack ran out. Someone must still take its rejection.
    if (result instanceof Promise) return result as R;
    throw error;
  }
}

/** Runs the user's hooks around a function in its own scope. */
export function wrapStart<A>(
  site: string | InPlaceWrapSite<any, Fixed<A>>,
  args: A,
  post?: (ret: any) => unknown,
): OpenCall<A> {
  return openCall(args, startHooks(site, args, post, false), followWrapped, endWrapped);
}

/** Runs the user's hooks around a generator. */
export function wrapGenerator<A>(
  site: string | InPlaceWrapSite<any, Fixed<A>>,
  args: A,
  post?: (ret: any) => unknown,
): OpenCall<A> {
  return wrapStart(site, args, post);
}
