/** A call that is watched from its own `try`, `catch` and `finally`. */
export interface OpenCall<A> {
  readonly args: A;
  result: unknown;
  returns<T>(value: T): T;
  /** Gives what to throw. */
  threw(error: unknown): Error;
  end(): void;
}

/** `followed`: the function returned the promise that the layer put in place of its own. */
export type Ending = "returned" | "threw" | "followed";

interface CallInPlace<A, L> extends OpenCall<A> {
  args: A;
  layer: L;
  /** Gives a promise to return in place of the value, if the layer follows it. */
  follow(layer: L, value: unknown): unknown;
  finish: ((layer: L, ending: Ending, result: unknown) => void) | undefined;
  replaceError: ((layer: L, error: unknown) => unknown) | undefined;
  failed: boolean;
  followed: unknown;
}

export function openCall<A, L>(
  args: A,
  layer: L,
  follow: CallInPlace<A, L>["follow"],
  finish: CallInPlace<A, L>["finish"],
  replaceError?: CallInPlace<A, L>["replaceError"],
): OpenCall<A> {
  const call: CallInPlace<A, L> = {
    args,
    result: undefined,
    returns: recordReturn,
    threw: recordThrow,
    end: endInPlace,
    layer,
    follow,
    finish,
    replaceError,
    failed: false,
    followed: undefined,
  };
  return call;
}

// Nothing is reported before `end`: a `finally` in the body may still return or throw.
function recordReturn<T>(this: CallInPlace<unknown, unknown>, value: T): T {
  this.followed = this.follow(this.layer, value);
  return (this.result = (this.followed as T | undefined) ?? value);
}

function recordThrow(this: CallInPlace<unknown, unknown>, error: unknown): Error {
  this.failed = true;
  return (this.result = this.replaceError ? this.replaceError(this.layer, error) : error) as Error;
}

function endInPlace(this: CallInPlace<unknown, unknown>): void {
  const isFollowed = this.followed !== undefined && this.followed === this.result;
  const ending = this.failed ? "threw" : isFollowed ? "followed" : "returned";
  const { layer, result } = this;
  // The closure of an inner layer may have put this handle among what a returned callback keeps.
  this.layer = this.args = this.result = this.followed = undefined;
  this.finish?.(layer, ending, result);
}
