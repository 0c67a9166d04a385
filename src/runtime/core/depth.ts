/* eslint-disable no-var -- see index.ts */
import { builtinModule } from "./host.ts";
import type { Frame, FrameStorage } from "./shared.ts";
import { stackBelow } from "./stack.ts";
import { sharedState } from "./state.ts";

var indents: Record<number, string> | undefined;

export function lastSetFrame(): Frame | undefined {
  const state = sharedState();
  return state.frame ?? state.storage?.getStore();
}

/**
 * A component that throws or suspends leaves its frame behind, so such a frame counts only while its
 * function is on the stack. The caller of `entering` is a new call, though it may look the same.
 */
export function currentFrame(entering?: (...args: never[]) => unknown): Frame | undefined {
  let frame = lastSetFrame();
  while (frame?.render) {
    const { render } = frame;
    // A short stack is much cheaper, and nearly always enough.
    for (const limit of render.lines ? [12, Infinity] : []) {
      const stack = stackBelow(entering ?? currentFrame, limit);
      if (stack.includes("\n" + render.lines)) return frame;
    }
    if (!render.resumes) render.lines = "";
    frame = render.outer;
  }
  return frame;
}

/**
 * The caller must set the former frame again before it returns. That pair does what
 * `AsyncLocalStorage.run` does, but needs no closure and adds nothing to stack traces.
 */
export function setFrame(frame: Frame | undefined): void {
  const state = sharedState();
  const { storage } = state;
  if (!storage) {
    state.frame = frame;
    return;
  }
  try {
    storage.enterWith(frame);
  } catch {
    // Node 20 keeps the store on the running promise, which the program may have frozen.
    state.frame = frame === storage.getStore() ? undefined : frame;
  }
}

/** Put off until a call prints, because `AsyncLocalStorage` slows every promise in Node 20. */
export function prepareFrames(): void {
  const state = sharedState();
  if (state.storage !== undefined) return;
  const hooks = builtinModule<{ AsyncLocalStorage: new () => FrameStorage }>("async_hooks");
  state.storage = null;
  if (!hooks) return;
  try {
    const storage = new hooks.AsyncLocalStorage();
    storage.enterWith(undefined);
    state.storage = storage;
  } catch {
    // Some edge hosts have the class without `enterWith`.
  }
}

/** Capped, because a function that schedules itself gets deeper without end. */
export function indentOf(depth: number): string {
  const width = depth < 4096 ? depth : 4096;
  return ((indents ??= Object.create(null))[width] ??= " ".repeat(width));
}

/** For a layer that adds no depth, but has secrets of its own to hide. */
export function frameLike(outer: Frame | undefined): Frame {
  return { depth: outer?.depth ?? 0, id: outer?.id ?? 0, secrets: outer?.secrets, open: true };
}
