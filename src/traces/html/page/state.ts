import type { Call } from "./trace.ts";

/** A value that the views share. */
export class Signal<Value> {
  #listeners: ((value: Value) => void)[] = [];
  value: Value;

  constructor(value: Value) {
    this.value = value;
  }

  set(value: Value): void {
    this.value = value;
    for (const listener of this.#listeners) listener(value);
  }

  on(listener: (value: Value) => void): void {
    this.#listeners.push(listener);
  }
}

export interface Selection {
  call: Call;
  /** After a jump the views bring the call's surroundings into sight; after a step, just the call. */
  by: "jump" | "step" | "timeline";
}

export interface Found {
  /** What to mark in a text. */
  pattern: RegExp | undefined;
  calls: Set<Call>;
}

export interface State {
  selection: Signal<Selection | undefined>;
  found: Signal<Found | undefined>;
  /** The tests whose calls show, if not all do. */
  tests: Signal<ReadonlySet<number | undefined> | undefined>;
  dark: Signal<boolean>;
}
