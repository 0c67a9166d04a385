// The user's hooks are part of the program: they run whatever the settings say, and may throw.
import { isObject, isPlainPromise, ownValue } from "../values/reflect.ts";
import type { AsyncWrapSite, Call, EarlyReturn, WrapContext } from "./hooks.ts";
import type { Ending } from "./open-call.ts";

type Step = () => unknown;
type Next = (value: unknown) => unknown;
type Body = (args: never) => unknown;

interface WrappedCall {
  site: AsyncWrapSite<unknown, unknown, unknown, string>;
  args: unknown;
  post: Next | undefined;
  isAsync: boolean;
  /** Made when the first hook asks for it. */
  call: Call<unknown> | undefined;
  /** For the in-place form. */
  instance: WrapContext<unknown, unknown> | undefined;
  exited: boolean;
}

export function newWrappedCall(
  site: string | object,
  args: unknown,
  post: Body | undefined,
  isAsync: boolean,
): WrappedCall {
  return {
    site: (typeof site === "string" ? { name: site } : site) as WrappedCall["site"],
    args,
    post: post as Next | undefined,
    isAsync,
    call: undefined,
    instance: undefined,
    exited: false,
  };
}

/** From the outside in: on-exit and post, context, async context, wrapper, decorator, body. */
export function runHooks(wrapped: WrappedCall, body: Body): unknown {
  const { context: Outer, asyncContext: Inner } = wrapped.site;
  const core: Step = () => runWrapper(wrapped, body);
  const inner: Step = Inner ? () => runContext(wrapped, new Inner(), true, core) : core;
  return runLast(wrapped, Outer ? () => runContext(wrapped, new Outer(), false, inner) : inner);
}

export function startHooks(wrapped: WrappedCall): void {
  const { context: Class, onExit } = wrapped.site;
  if (!Class) return;
  try {
    (wrapped.instance = new Class()).before?.(callOf(wrapped));
  } catch (error) {
    onExit?.();
    throw error;
  }
}

export function followWrapped(wrapped: WrappedCall, value: unknown): unknown {
  if (!isPending(wrapped, value)) return undefined;
  return value.then(
    (result) => leaveInPlace(wrapped, () => result),
    (error) => leaveInPlace(wrapped, () => rethrow(error)),
  );
}

export function endWrapped(wrapped: WrappedCall, ending: Ending, result: unknown): void {
  if (ending === "followed") return;
  leaveInPlace(wrapped, () => (ending === "threw" ? rethrow(result) : result));
}

function leaveInPlace(wrapped: WrappedCall, outcome: Step): unknown {
  // A followed promise still settles when a `finally` has ended the call in another way.
  if (wrapped.exited) return outcome();
  wrapped.exited = true;
  const { instance } = wrapped;
  return runLast(
    wrapped,
    instance ? () => leaveContext(wrapped, instance, false, outcome) : outcome,
  );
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

function runContext(
  wrapped: WrappedCall,
  instance: WrapContext<unknown, unknown>,
  awaits: boolean,
  inner: Step,
): unknown {
  const entered = instance.before?.(callOf(wrapped));
  return afterHook(awaits, entered, () => leaveContext(wrapped, instance, awaits, inner));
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

function runWrapper(wrapped: WrappedCall, body: Body): unknown {
  const { wrapper } = wrapped.site;
  const state = wrapper?.before?.(callOf(wrapped));
  if (isEarlyReturn(state)) return state.earlyReturn;
  if (!wrapper?.after) return runDecorator(wrapped, body, state);
  return attempt(
    wrapped,
    () => runDecorator(wrapped, body, state),
    rethrow,
    (result) =>
      afterHook(wrapped.isAsync, wrapper.after!(result, state), (replacement) =>
        replacement === undefined ? result : replacement,
      ),
  );
}

function runDecorator(wrapped: WrappedCall, body: Body, state: unknown): unknown {
  const { decorator, bind } = wrapped.site;
  const args =
    bind === undefined ? wrapped.args : Object.assign({}, wrapped.args, { [bind]: state });
  if (!decorator) return body(args as never);
  return decorator(() => body(args as never) as Promise<unknown>, callOf(wrapped));
}

function callOf(wrapped: WrappedCall): Call<unknown> {
  return (wrapped.call ??= {
    name: wrapped.site.name,
    file: wrapped.site.file ?? "",
    args: Object.freeze(Object.assign({}, wrapped.args)),
    return: returnEarly,
  });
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
