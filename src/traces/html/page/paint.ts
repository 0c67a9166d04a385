import { Outcome, threw } from "../data.ts";
import type { Lane, Layout } from "./layout.ts";
import { duration, firstWhere } from "./numbers.ts";
import type { Span } from "./range.ts";
import type { State } from "./state.ts";
import { isChosen } from "./tests.ts";
import type { Call } from "./trace.ts";

export const LANE = 18;
export const RULER = 20;
/** None near red or amber, which mean an error and an unfinished call. */
const HUES = [212, 168, 255, 190, 135, 232, 280, 100];
const NARROWEST_LABEL = 24;

export interface Surface {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
  /** The value of a CSS variable. */
  colour(name: string): string;
}

/** Clears a canvas and matches it to its size on the screen. */
export function surfaceOf(canvas: HTMLCanvasElement): Surface {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d")!;
  const style = getComputedStyle(canvas);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `11px ${style.fontFamily}`;
  pen.textBaseline = "middle";
  const colours: Record<string, string> = {};
  const colour = (name: string): string => (colours[name] ??= style.getPropertyValue(`--${name}`));
  return { pen, width, height, colour };
}

/** One frame of the timeline. */
export class Painting {
  #surface: Surface;
  #span: Span;
  #state: State;

  constructor(canvas: HTMLCanvasElement, span: Span, state: State) {
    this.#surface = surfaceOf(canvas);
    this.#span = span;
    this.#state = state;
  }

  paint({ lanes, laneOf }: Layout, scrollTop: number): void {
    const topOf = (lane: number): number => RULER + lane * LANE - Math.round(scrollTop);
    const first = Math.max(0, Math.floor(scrollTop / LANE));
    for (let lane = first; lane < lanes.length && topOf(lane) < this.#surface.height; lane++) {
      this.#heading(lanes[lane], topOf(lane));
      this.#calls(lanes[lane].calls, topOf(lane));
    }
    const selected = this.#state.selection.value?.call;
    if (selected) this.#outline(selected, topOf(laneOf[selected.id]));
    this.#ruler();
  }

  #x(time: number): number {
    const { width } = this.#surface;
    const x = ((time - this.#span.from) / this.#span.length) * width;
    return Math.max(-4, Math.min(width + 4, x));
  }

  #heading({ processes, startsTrack }: Lane, top: number): void {
    const { pen, width, colour } = this.#surface;
    pen.fillStyle = colour("line");
    if (startsTrack) pen.fillRect(0, top - 1, width, 1);
    for (const [place, { label, start, end }] of processes.entries()) {
      const left = this.#x(start);
      if (this.#x(end) < 0 || left > width) continue;
      pen.fillStyle = colour("line");
      pen.fillRect(left, top + 1, Math.max(1, this.#x(end) - left), LANE - 2);
      const room = this.#x(processes[place + 1]?.start ?? Infinity);
      this.#label(label, left, room, top, colour("muted"));
    }
  }

  /** Calls that share a pixel become one bar, which looks like the most notable of them. */
  #calls(calls: Call[], top: number): void {
    const { from, length } = this.#span;
    const found = this.#state.found.value?.calls;
    const rank = (call: Call): number => call.outcome + (found?.has(call) ? 10 : 0);
    let place = firstWhere(calls.length, (at) => calls[at].end >= from);
    while (place < calls.length && calls[place].start <= from + length) {
      let call = calls[place++];
      const left = Math.floor(this.#x(call.start));
      const right = Math.max(left + 1, Math.floor(this.#x(call.end)));
      while (right === left + 1 && place < calls.length && this.#x(calls[place].end) < right) {
        const next = calls[place++];
        if (rank(next) > rank(call)) call = next;
      }
      this.#bar(call, left, right, top);
    }
  }

  #bar(call: Call, left: number, right: number, top: number): void {
    const { pen, colour } = this.#surface;
    const found = this.#state.found.value?.calls;
    const began = call.outcome === Outcome.began;
    const unfinished = call.outcome === Outcome.unfinished;
    if (threw(call.outcome)) pen.fillStyle = colour(began ? "bar-began" : "bar-passed");
    else if (unfinished) pen.fillStyle = colour("bar-unfinished");
    else pen.fillStyle = `hsl(${HUES[call.fn % HUES.length]} ${colour("bar-tone")})`;
    pen.globalAlpha = (found && !found.has(call)) || !isChosen(this.#state, call) ? 0.35 : 1;
    pen.fillRect(left, top, right - left - Number(right - left > 2), LANE - 1);
    if (right - left >= NARROWEST_LABEL) {
      pen.globalAlpha = Math.sqrt(pen.globalAlpha);
      const name = `${threw(call.outcome) ? "✕ " : ""}${call.name}${unfinished ? " (unfinished)" : ""}`;
      this.#label(name, left, right, top, began ? "white" : colour("text"), call.args);
    }
    pen.globalAlpha = 1;
  }

  #label(text: string, left: number, right: number, top: number, ink: string, args = ""): void {
    const { pen } = this.#surface;
    const x = Math.max(left, 0) + 4;
    // The font is monospaced.
    const room = Math.floor((right - x - 3) / pen.measureText("0").width);
    if (room < 2) return;
    if (args && room > text.length + 8) text += `(${args.slice(0, room)})`;
    pen.fillStyle = ink;
    const shown = text.length > room ? `${text.slice(0, room - 1)}…` : text;
    pen.fillText(shown, x, top + LANE / 2, right - x);
  }

  #outline(call: Call, top: number): void {
    const { pen, colour } = this.#surface;
    const left = Math.floor(this.#x(call.start));
    pen.strokeStyle = colour("text");
    pen.lineWidth = 2;
    pen.strokeRect(left, top, Math.max(2, Math.floor(this.#x(call.end)) - left - 1), LANE - 1);
  }

  #ruler(): void {
    const { pen, width, height, colour } = this.#surface;
    const { from, length } = this.#span;
    const least = (length / width) * 110;
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    pen.clearRect(0, 0, width, RULER);
    pen.globalCompositeOperation = "destination-over";
    for (let tick = Math.ceil(from / step); tick * step <= from + length; tick++) {
      const x = Math.floor(this.#x(tick * step));
      pen.fillStyle = colour("line");
      pen.fillRect(x, 0, 1, height);
      pen.fillStyle = colour("muted");
      pen.fillText(tick ? duration(tick * step, step) : "0", x + 4, RULER / 2);
    }
  }
}
