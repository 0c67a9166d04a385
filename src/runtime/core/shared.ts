// What all copies of the runtime in a program share. Copies may be of different versions, so a
// field may be added as optional, and any other change needs a new symbol in state.ts.
import type { Settings } from "./settings.ts";

export interface State {
  /** Whether calls pass straight through: when output is off, and while the runtime itself works. */
  silent: boolean;
  environment: Settings;
  /** Replaced as a whole on each change, so that a copy can tell when its caches are stale. */
  settings: Settings;
  output: Output | undefined;
  /** `null` where the host has no `AsyncLocalStorage`; `frame` then stands in for it. */
  storage: FrameStorage | null | undefined;
  frame: Frame | undefined;
  counts: Map<string, number>;
  watchingExit: boolean;
  exiting: boolean;
  /** Whether lines are the events of a `.jsonl` trace. */
  events: boolean;
  lastId: number;
  writer?: Writer;
  held?: HeldLines;
  contexts?: WeakMap<object, ErrorContext>;
  showingContext?: boolean;
  /** Set by `fnwrap run`: the test that the running code works for. */
  testOf?: () => TestLines;
  /** Set by `fnwrap run --failed`: the characters of a value after which its lists stop. */
  valueRoom?: number;
}

export interface TestLines {
  /** What an `enter` event says of the test, from its first comma. */
  fields: string;
  /** Takes events in place of the output. `call` is the id for an entry, negative for an exit, else 0. */
  hold?: (line: string, call: number) => void;
}

/** What a call hands down to the calls that it makes, at once or later. */
export interface Frame {
  depth: number;
  /** The nearest call that a `.jsonl` trace would hold, or 0. */
  id: number;
  /** The strings to hide by flow. Only an open frame, whose call still runs, has any. */
  secrets?: readonly string[] | undefined;
  open?: boolean;
  /** Set while nothing would tell us that the call has thrown. */
  render?: Render | undefined;
}

export interface Render {
  /** The call's lines in a stack trace. Empty once the call is known to be over. */
  lines: string;
  /** An async call leaves the stack and comes back. */
  resumes: boolean;
  outer: Frame | undefined;
}

export interface FrameStorage {
  getStore(): Frame | undefined;
  enterWith(frame: Frame | undefined): void;
}

export interface Output {
  fd: number;
  /** Set for a file. Only a file's lines are merged. */
  path: string | undefined;
  pending: string;
  flushQueued: boolean;
}

export interface Writer {
  /** How each line starts, up to the digits of its time. */
  head: string;
  origin: number;
}

export interface LineRing {
  /** Line number `n` is at `n % lines.length`. */
  lines: string[];
  dropped: number;
  total: number;
}

/** The latest lines under `FNWRAP=on-error`. */
export interface HeldLines extends LineRing {
  characters: number;
  releasing: boolean;
  /** The lines before the last uncaught error that the program's own handler took. */
  aside?: LineRing | undefined;
}

/** Kept beside the error, which so gains no property. */
export interface ErrorContext {
  messages: string[];
  /** How many were left out of the middle. */
  omitted: number;
  /** The text that is now in the error's `stack`. */
  written: string;
  /** How many conversions led to this error. */
  conversions: number;
  /** The getter that stands for `stack` until the program first reads it. */
  unread?: (() => unknown) | undefined;
}
