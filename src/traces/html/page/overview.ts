import { Outcome } from "../data.ts";
import { byId, oncePerFrame, onDrag } from "./dom.ts";
import { surfaceOf } from "./paint.ts";
import type { Span, TimeRange } from "./range.ts";
import type { State } from "./state.ts";
import type { Trace } from "./trace.ts";

/** A strip with the whole trace: where calls are dense, where errors began, and what is in view. */
export function showOverview(trace: Trace, state: State, range: TimeRange): void {
  const canvas = byId<HTMLCanvasElement>("overview");
  const redraw = oncePerFrame(() => paint(canvas, trace, state));
  new ResizeObserver(redraw).observe(canvas);
  state.dark.on(redraw);
  state.found.on(redraw);

  const { style } = byId("window");
  const showWindow = ({ from, length }: Span): void => {
    style.left = `min(${(from / trace.end) * 100}%, 100% - 4px)`;
    style.width = `${(length / trace.end) * 100}%`;
  };
  range.on(showWindow);
  showWindow(range.value);

  const timeAt = ({ offsetX }: PointerEvent): number => (offsetX / canvas.clientWidth) * trace.end;
  let pressedAt = 0;
  canvas.addEventListener("pointerdown", (event) => (pressedAt = timeAt(event)));
  onDrag(
    canvas,
    (event) =>
      range.place((pressedAt + timeAt(event)) / 2, 0.5, Math.abs(timeAt(event) - pressedAt)),
    (event) => range.place(timeAt(event)),
  );
}

function paint(canvas: HTMLCanvasElement, trace: Trace, state: State): void {
  const { pen, width, height, colour } = surfaceOf(canvas);
  const pixel = (time: number): number => Math.floor((time / trace.end) * (width - 2));
  const counts = new Uint32Array(width);
  const errors = new Set<number>();
  const matches = new Set<number>();
  for (const call of trace.calls) {
    counts[pixel(call.start)]++;
    if (call.outcome === Outcome.began) errors.add(pixel(call.end));
  }
  for (const call of state.found.value?.calls ?? []) matches.add(pixel(call.start));

  const most = counts.reduce((a, b) => Math.max(a, b), 1);
  pen.fillStyle = colour("density");
  counts.forEach((count, x) => pen.fillRect(x, height, 1, -Math.sqrt(count / most) * (height - 7)));
  pen.fillStyle = colour("error");
  for (const x of errors) pen.fillRect(x, 0, 2, 6);
  pen.fillStyle = colour("match");
  for (const x of matches) pen.fillRect(x, height - 6, 2, 6);
}
