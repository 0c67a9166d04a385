import { lastSetFrame, setFrame } from "../core/depth.ts";
import { quietly } from "../core/state.ts";
import type { Observer } from "./observe.ts";

/** A call that is watched without a `try` or a closure, as React's components and hooks must be. */
export interface RenderCall<R> {
  /** Assigning to this starts a call that was given no arguments. */
  args: unknown;
  /** Assigning to this ends the call. */
  result: R | undefined;
}

type Entry = (...args: never[]) => unknown;

/** `top` is the function that the component has called. */
export function observeRender<R>(
  enter: (args: unknown, top: Entry) => Observer | undefined,
  args: unknown,
  top: Entry,
): RenderCall<R> {
  let observer = args ? quietly(enter, args, top) : undefined;
  return {
    set args(given: unknown) {
      observer = quietly(enter, given, Object.getOwnPropertyDescriptor(this, "args")!.set!);
    },
    set result(value: R | undefined) {
      // The React Compiler may keep a handle for later renders.
      if (observer) endRender(observer, value);
      observer = undefined;
    },
  };
}

function endRender(observer: Observer, value: unknown): void {
  const { inner } = observer;
  if (inner?.render) {
    // Hooks that threw may have left frames above this one. If it is not there, another call is running.
    let frame = lastSetFrame();
    while (frame && frame !== inner) frame = frame.render?.outer;
    if (frame) setFrame(observer.outer);
    // An async call's frame is still with its caller, whom it left at the first `await`.
    if (inner.render.resumes) inner.render.lines = "";
    else if (frame) inner.render = undefined;
  }
  quietly(observer.onReturn, observer, value);
}
