/* eslint-disable no-var -- see index.ts */
import { settingsFromEnvironment, type Settings } from "./settings.ts";
import type { State } from "./shared.ts";
import { complain } from "./streams.ts";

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
