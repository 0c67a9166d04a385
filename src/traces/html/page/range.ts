import { clamp } from "./numbers.ts";
import { Signal } from "./state.ts";
import type { Call } from "./trace.ts";

/** In microseconds. */
const NARROWEST = 0.5;

export interface Span {
  from: number;
  length: number;
}

/** The stretch of time that the timeline shows. */
export class TimeRange extends Signal<Span> {
  readonly whole: number;

  constructor(whole: number) {
    super({ from: 0, length: whole });
    this.whole = whole;
  }

  /** Puts `time` at a fraction of the width. */
  place(time: number, fraction = 0.5, length = this.value.length): void {
    length = clamp(length, NARROWEST, this.whole);
    this.set({ from: clamp(time - length * fraction, 0, this.whole - length), length });
  }

  zoom(factor: number, fraction = 0.5): void {
    const { from, length } = this.value;
    this.place(from + length * fraction, fraction, length / factor);
  }

  pan(widths: number): void {
    this.place(this.value.from + this.value.length * widths, 0);
  }

  fit(call: Call, room = 1.1): void {
    this.place(call.start + call.time / 2, 0.5, Math.max(call.time, 2) * room);
  }

  /** Shows the call at a readable size, within the largest of its callers that allows that. */
  frame(call: Call): void {
    const { from, length } = this.value;
    const widest = Math.max(call.time, 1) * 20;
    if (length <= widest && call.start >= from && call.end <= from + length) return;
    let outer = call;
    while (outer.caller && outer.caller.time <= widest && outer.caller.end >= outer.end) {
      outer = outer.caller;
    }
    this.fit(outer, Math.max(1.1, outer.caller ? widest / 3 / Math.max(outer.time, 2) : 0));
  }

  /** Pans, and only if the call is out of sight. */
  follow(call: Call): void {
    const { from, length } = this.value;
    if (call.end < from || call.start > from + length) this.place(call.start, 0.3);
  }
}
