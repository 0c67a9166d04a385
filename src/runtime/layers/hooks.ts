/* eslint-disable @typescript-eslint/no-explicit-any -- a hook that names no type suits every function */
// In these types `R` is the function's result, `A` its arguments by name and `S` a wrapper's state.
// Hooks are properties, not methods, so that their parameters are checked strictly.
import type { Site } from "../core/site.ts";

/** What a hook is told about a call. */
export interface Call<A = Record<string, unknown>> {
  readonly name: string;
  readonly file: string;
  readonly args: Readonly<A>;
  /** A wrapper's `before` ends the call by returning this. */
  readonly return: <T>(value: T) => EarlyReturn<T>;
}

/** What `call.return` gives. */
export interface EarlyReturn<R> {
  readonly earlyReturn: R;
}

/** For `--decorator`. Its result is the function's, and it may call `body` never or many times. */
export interface Decorator<R = any, A = Record<string, unknown>> {
  (body: () => R, call: Call<A>): R;
}

/** For `--wrapper`. `after` may return a replacement for the result. */
export interface Wrapper<R = any, S = any, A = Record<string, unknown>> {
  before?: (call: Call<A>) => S | EarlyReturn<R>;
  after?: (result: R, state: S) => R | undefined | void;
}

/** For `--context`: a class of which each call gets a new instance. */
export interface WrapContext<R = any, A = Record<string, unknown>> {
  before?: (call: Call<A>) => unknown;
  after?: (call: Call<A>, result: R) => unknown;
  onError?: (call: Call<A>, error: any) => unknown;
}

/** For `--async-context`: the same, with each hook awaited. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- public types are interfaces
export interface AsyncWrapContext<R = any, A = Record<string, unknown>> extends WrapContext<R, A> {}

/** Keeps a hook from changing what is inferred, as `NoInfer` does since TypeScript 5.4. */
export type Fixed<T> = [T][T extends unknown ? 0 : never];

export interface InPlaceWrapSite<V, A> extends Site {
  context?: new () => WrapContext<V, A>;
  onExit?: () => unknown;
}

/**
 * `V` is the value that hooks see, and `P` what else they may give for it. With a bare function
 * type, a generic decorator would make the compiler settle on `R` before it has read the body.
 */
export interface WrapSite<R, V, P, A, S, B> extends InPlaceWrapSite<V, A> {
  decorator?: ((body: () => R, call: Call<A>) => R | P) & { length: number };
  wrapper?: {
    before?: (call: Call<A>) => S | EarlyReturn<V | P>;
    after?: (result: V, state: S) => V | P | undefined | void;
  };
  /** The name under which the body gets the wrapper's state. */
  bind?: B;
}

/** What hooks see of a function that is not async. `F` is its `followPromises`. */
export type Seen<R, F> = F extends true ? Awaited<Fixed<R>> : Fixed<R>;

export type SyncWrapSite<R, A, S, B, F> = WrapSite<Fixed<R>, Seen<R, F>, never, Fixed<A>, S, B> & {
  followPromises?: F;
};

export interface AsyncWrapSite<V, A, S, B> extends WrapSite<
  Promise<V>,
  V,
  V | PromiseLike<V>,
  A,
  S,
  B
> {
  asyncContext?: new () => AsyncWrapContext<V, A>;
}
