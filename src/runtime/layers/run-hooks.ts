// The user's hooks are part of the program: they run whatever the settings say, and may throw.
import { isObject, isPlainPromise, ownValue } from "../values/reflect.ts";
import { receiverOf } from "./body.ts";
import type { AsyncWrapSite, Call, EarlyReturn, WrapContext } from "./hooks.ts";
import type { Ending } from "./open-call.ts";

type Step = () => unknown;
type Next = (value: unknown) => unknown;
type HookedBody = (this: never, args: never) => unknown;

interface WrappedCall {
  site: AsyncWrapSite<unknown, unknown, unknown, string>;
  args: unknown;
  post: Next | undefined;
  isAsync: boolean;
  /** Made when the first hook asks for it. */
  call: Call<unknown> | undefined;
  instance: WrapContext<unknown, unknown> | undefined;
  /** Set once a wrapper's `before` has let the call go on. */
  after: Next | undefined;
  exited: boolean;
}

/** From the outside in: on-exit and post, context, async context, wrapper, decorator, body. */
export function startHooks(
  site: string | object,
  args: unknown,
  post: ((ret: never) => unknown) | undefined,
  isAsync: boolean,
): WrappedCall {
  const wrapped: WrappedCall = {
    site: (typeof site === "string" ? { name: site } : site) as WrappedCall["site"],
    args,
    post: post as Next | undefined,
    isAsync,
    call: undefined,
    instance: undefined,
    after: undefined,
    exited: false,
  };
  const { context: Class, onExit } = wrapped.site;
  try {
    if (Class) (wrapped.instance = new Class()).before?.(callOf(wrapped));
  } catch (error) {
    onExit?.();
    throw error;
  }
  return wrapped;
}

/** What to call to run the body. A bound function, unlike an arrow, takes no room on the stack. */
export function stepOf(wrapped: WrappedCall, body: HookedBody): Step {
  const Inner = wrapped.site.asyncContext;
  if (!Inner) return enterWrapper(wrapped, body);
  const instance = new Inner();
  const inner: Step = () => leaveWrapper(wrapped, enterWrapper(wrapped, body));
  const entered = instance.before?.(callOf(wrapped));
  return () => afterHook(true, entered, () => leaveContext(wrapped, instance, true, inner));
}

export function followWrapped(wrapped: WrappedCall, value: unknown): unknown {
  if (!isPending(wrapped, value)) return undefined;
  return value.then(
    (result) => leaveHooks(wrapped, false, result),
    (error) => leaveHooks(wrapped, true, error),
  );
}

export function endWrapped(wrapped: WrappedCall, ending: Ending, result: unknown): void {
  if (ending !== "followed") leaveHooks(wrapped, ending === "threw", result);
}

/** Goes back out through the hooks, and returns or throws what they make of the body's outcome. */
export function leaveHooks(wrapped: WrappedCall, threw: boolean, value: unknown): unknown {
  const outcome: Step = () => (threw ? rethrow(value) : value);
  // A followed promise still settles when a `finally` has ended the call in another way.
  if (wrapped.exited) return outcome();
  wrapped.exited = true;
  const { instance } = wrapped;
  const inner: Step = wrapped.site.asyncContext ? outcome : () => leaveWrapper(wrapped, outcome);
  return runLast(wrapped, instance ? () => leaveContext(wrapped, instance, false, inner) : inner);
}

function runLast(wrapped: WrappedCall, inner: Step): unknown {
  const { post } = wrapped;
  const { onExit } = wrapped.site;
  if (!post && !onExit) return inner();
  const failed: Next = (error) => (onExit?.(), rethrow(error));
  return attempt(wrapped, inner, failed, (result) => {
    const done: Next = () => (onExit?.(), result);
    if (wrapped.isAsync) return attempt(wrapped, () => post?.(result), failed, done);
    return attempt(wrapped, () => void post?.(result), failed, done);
  });
}

function leaveContext(
  wrapped: WrappedCall,
  instance: WrapContext<unknown, unknown>,
  awaits: boolean,
  inner: Step,
): unknown {
  const call = callOf(wrapped);
  return attempt(
    wrapped,
    inner,
    (error) => afterHook(awaits, instance.onError?.(call, error), () => rethrow(error)),
    (result) => afterHook(awaits, instance.after?.(call, result), () => result),
  );
}

function enterWrapper(wrapped: WrappedCall, body: HookedBody): Step {
  const { wrapper, decorator, bind } = wrapped.site;
  const state = wrapper?.before?.(callOf(wrapped));
  if (isEarlyReturn(state)) return () => state.earlyReturn;
  if (wrapper?.after) wrapped.after = (result) => wrapper.after!(result, state);
  const args =
    bind === undefined ? wrapped.args : Object.assign({}, wrapped.args, { [bind]: state });
  const step = body.bind(receiverOf(args), args as never) as () => Promise<unknown>;
  return decorator ? decorator.bind(undefined, step, callOf(wrapped)) : step;
}

function leaveWrapper(wrapped: WrappedCall, inner: Step): unknown {
  const { after } = wrapped;
  if (!after) return inner();
  return attempt(wrapped, inner, rethrow, (result) =>
    afterHook(wrapped.isAsync, after(result), (replacement) =>
      replacement === undefined ? result : replacement,
    ),
  );
}

function callOf(wrapped: WrappedCall): Call<unknown> {
  if (wrapped.call) return wrapped.call;
  const { name, file = "", hide = [] } = wrapped.site;
  const args: Record<string, unknown> = {};
  for (const key of Object.keys(wrapped.args as object)) {
    if (key !== "this" && !hide.includes(key)) args[key] = (wrapped.args as typeof args)[key];
  }
  return (wrapped.call = { name, file, args: Object.freeze(args), return: returnEarly });
}

function returnEarly<T>(value: T): EarlyReturn<T> {
  const marked = { earlyReturn: value, madeBy: returnEarly };
  return marked;
}

function isEarlyReturn(state: unknown): state is EarlyReturn<unknown> {
  return isObject(state) && ownValue(state, "madeBy") === returnEarly;
}

/** Runs a step and goes on with how it ended: at once, or when its promise has settled. */
function attempt(wrapped: WrappedCall, step: Step, onError: Next, onValue: Next): unknown {
  let value: unknown;
  try {
    value = step();
  } catch (error) {
    return onError(error);
  }
  return isPending(wrapped, value) ? Promise.resolve(value).then(onValue, onError) : onValue(value);
}

function afterHook(awaits: boolean, value: unknown, next: Next): unknown {
  return awaits && isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

function isPending(wrapped: WrappedCall, value: unknown): value is PromiseLike<unknown> {
  if (wrapped.isAsync) return isThenable(value);
  return wrapped.site.followPromises === true && isPlainPromise(value);
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as PromiseLike<unknown>).then === "function";
}

function rethrow(error: unknown): never {
  throw error;
}
