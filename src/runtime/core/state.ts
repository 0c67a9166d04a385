/* eslint-disable no-var -- see index.ts */
import type { Frame, FrameStorage } from "./depth.ts";
import type { ErrorContext } from "../layers/error-context.ts";
import type { Writer } from "../output/events.ts";
import type { HeldLines } from "../output/on-error.ts";
import { complain, type Output } from "../output/output.ts";
import { settingsFromEnvironment, type Settings } from "./settings.ts";

/**
 * What all copies of the runtime in a program share. Copies may be of different versions, so a
 * field may be added as optional, and any other change needs a new symbol.
 */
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
}

var knownState: State | undefined;

export function sharedState(): State {
  return knownState !== undefined ? knownState : findState();
}

function findState(): State {
  const key = Symbol.for("fnwrap.runtime.v1");
  const found = (globalThis as Record<symbol, State | undefined>)[key];
  if (found) return (knownState = found);

  // Silent at first: reading the settings may run a built-in that the program replaced and wrapped.
  const state: State = (knownState = {
    silent: true,
    environment: {},
    settings: {},
    output: undefined,
    storage: undefined,
    frame: undefined,
    counts: new Map(),
    watchingExit: false,
    exiting: false,
    events: false,
    lastId: 0,
  });
  Reflect.defineProperty(globalThis, key, { value: state, configurable: true });
  const complaints: string[] = [];
  state.environment = settingsFromEnvironment(complaints);
  for (const complaint of complaints) complain(complaint);
  applySettings(state, state.environment);
  return state;
}

export function applySettings(state: State, settings: Settings): void {
  state.settings = settings;
  state.events = typeof settings.out === "string" && /\.jsonl$/i.test(settings.out);
  state.silent = settings.mode === "off";
}

/** Does the runtime's own work: wrapped code that it reaches prints nothing, and it never throws. */
export function quietly<A, B, R>(work: (a: A, b: B) => R, a: A, b: B): R | undefined {
  const state = sharedState();
  if (state.silent) return undefined;
  state.silent = true;
  try {
    return work(a, b);
  } catch {
    return undefined;
  } finally {
    state.silent = state.settings.mode === "off";
  }
}
