/* eslint-disable @typescript-eslint/no-explicit-any -- the compiler checks the site once before it
   has read the body, and `any` lets that pass. In place there is no body to take a type from. */
import type { AsyncWrapSite, Fixed, InPlaceWrapSite, Seen, SyncWrapSite } from "./hooks.ts";
import { openCall, type OpenCall } from "./open-call.ts";
import { endWrapped, followWrapped, newWrappedCall, runHooks, startHooks } from "./run-hooks.ts";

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
  body: (args: A & Record<B, S>) => R,
  post?: (ret: Seen<R, F>) => unknown,
): R {
  return runHooks(newWrappedCall(site, args, post, false), body) as R;
}

/** Runs an async function, which must await the result, inside the user's hooks. */
export function wrapAsync<A, R = any, S = undefined, B extends string = never>(
  site: string | AsyncWrapSite<Awaited<Fixed<R>>, Fixed<A>, S, B>,
  args: A,
  body: (args: A & Record<B, S>) => R,
  post?: (ret: Awaited<Fixed<R>>) => unknown,
): R {
  return runHooks(newWrappedCall(site, args, post, true), body) as R;
}

/** Runs the user's hooks around a function in its own scope. */
export function wrapStart<A>(
  site: string | InPlaceWrapSite<any, Fixed<A>>,
  args: A,
  post?: (ret: any) => unknown,
): OpenCall<A> {
  const wrapped = newWrappedCall(site, args, post, false);
  startHooks(wrapped);
  return openCall(args, wrapped, followWrapped, endWrapped);
}

/** Runs the user's hooks around a generator. */
export function wrapGenerator<A>(
  site: string | InPlaceWrapSite<any, Fixed<A>>,
  args: A,
  post?: (ret: any) => unknown,
): OpenCall<A> {
  return wrapStart(site, args, post);
}
