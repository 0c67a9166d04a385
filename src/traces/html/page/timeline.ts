import { byId, element, oncePerFrame, onDrag, onKeys } from "./dom.ts";
import { type Layout, layOut } from "./layout.ts";
import { clamp, duration, firstWhere } from "./numbers.ts";
import { showOverview } from "./overview.ts";
import { LANE, Painting, RULER } from "./paint.ts";
import { TimeRange } from "./range.ts";
import type { Selection, State } from "./state.ts";
import { ending, excerpt } from "./text.ts";
import { type Call, outcomeName, type Trace } from "./trace.ts";

/** How far, in pixels, the pointer may miss a thin call. */
const REACH = 3;

/** The flame chart: a canvas that stays in place while its lanes scroll. */
export class Timeline {
  #view = byId("timeline");
  #canvas = byId<HTMLCanvasElement>("flames");
  #layout: Layout;
  #state: State;
  #range: TimeRange;

  constructor(trace: Trace, state: State) {
    this.#state = state;
    this.#layout = layOut(trace);
    this.#range = new TimeRange(trace.end);
    showOverview(trace, state, this.#range);
    const height = RULER + (this.#layout.lanes.length + 0.5) * LANE;
    byId("lanes").style.height = `${height}px`;
    this.#view.style.height = `clamp(100px, ${height}px, 32vh)`;

    const redraw = oncePerFrame(() => this.#draw());
    for (const signal of [this.#range, state.selection, state.found, state.tests, state.dark])
      signal.on(redraw);
    state.selection.on((selection) => this.#reveal(selection!));
    new ResizeObserver(redraw).observe(this.#view);
    this.#view.addEventListener("scroll", redraw);
    this.#listenToPointer();
    this.#listenToKeys(trace);
  }

  #listenToPointer(): void {
    const canvas = this.#canvas;
    onDrag(
      canvas,
      (event, previous) => {
        this.#range.pan((previous.x - event.x) / canvas.clientWidth);
        this.#view.scrollTop += previous.y - event.y;
      },
      (event) => {
        const call = this.#callAt(event);
        if (call) this.#state.selection.set({ call, by: "timeline" });
      },
    );
    canvas.addEventListener("dblclick", (event) => {
      const call = this.#callAt(event);
      if (call) this.#range.fit(call);
    });
    canvas.addEventListener("pointermove", (event) => this.#hover(event));
    canvas.addEventListener("pointerleave", () => (byId("tip").hidden = true));
    canvas.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  #wheel(event: WheelEvent): void {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LANE;
    const [x, y, width] = [event.deltaX * unit, event.deltaY * unit, this.#canvas.clientWidth];
    if (event.shiftKey) this.#view.scrollTop += y || x;
    else if (Math.abs(x) > Math.abs(y)) this.#range.pan(x / width);
    // A pinch on a touchpad comes as small steps with Ctrl.
    else this.#range.zoom(2 ** (-y / (event.ctrlKey ? 60 : 200)), event.offsetX / width);
  }

  #listenToKeys({ calls }: Trace): void {
    const range = this.#range;
    const selected = (): Call | undefined => this.#state.selection.value?.call;
    const zoom = (factor: number) => (): void => {
      const call = selected();
      const at = call ? (call.start + call.time / 2 - range.value.from) / range.value.length : -1;
      range.zoom(factor, at >= 0 && at <= 1 ? at : 0.5);
    };
    const actions = {
      "zoom-in": zoom(2),
      "zoom-out": zoom(0.5),
      "zoom-all": () => range.place(0, 0, range.whole),
      "zoom-call": () => selected() && range.fit(selected()!),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
    onKeys(document.body, {
      w: actions["zoom-in"],
      "+": actions["zoom-in"],
      "=": actions["zoom-in"],
      s: actions["zoom-out"],
      "-": actions["zoom-out"],
      "0": actions["zoom-all"],
      z: actions["zoom-call"],
      a: () => range.pan(-0.2),
      d: () => range.pan(0.2),
    });

    const step = (next: (from: Call) => Call | undefined) => (): void => {
      const call = selected() ? next(selected()!) : calls[0];
      if (call) this.#state.selection.set({ call, by: "step" });
    };
    const beside = (call: Call, places: number): Call | undefined => {
      const lane = this.#layout.lanes[this.#layout.laneOf[call.id]].calls;
      return lane[lane.indexOf(call) + places];
    };
    onKeys(this.#view, {
      ArrowLeft: step((call) => beside(call, -1)),
      ArrowRight: step((call) => beside(call, 1)),
      ArrowUp: step((call) => call.caller),
      ArrowDown: step((call) => (call.last > call.id ? calls[call.id + 1] : undefined)),
    });
  }

  #callAt({ offsetX, offsetY }: MouseEvent): Call | undefined {
    const lane = this.#layout.lanes[Math.floor((offsetY - RULER + this.#view.scrollTop) / LANE)];
    if (!lane || offsetY < RULER) return undefined;
    const perPixel = this.#range.value.length / this.#canvas.clientWidth;
    const time = this.#range.value.from + offsetX * perPixel;
    const next = firstWhere(lane.calls.length, (place) => lane.calls[place].end >= time);
    const distance = (call: Call): number => Math.max(call.start - time, time - call.end);
    return lane.calls
      .slice(Math.max(0, next - 1), next + 1)
      .sort((a, b) => distance(a) - distance(b))
      .find((call) => distance(call) <= REACH * perPixel);
  }

  #hover(event: PointerEvent): void {
    const tip = byId("tip");
    const call = event.buttons ? undefined : this.#callAt(event);
    tip.hidden = !call;
    this.#canvas.style.cursor = call ? "pointer" : "";
    if (!call) return;
    tip.className = outcomeName(call);
    tip.replaceChildren(
      element("div", "", element("b", "", ...excerpt(call.name)), `  ${duration(call.time)}`),
      element("div", "args", "(", ...excerpt(call.args), ")"),
      element("div", "ending", ...ending(call)),
    );
    tip.style.left = `${clamp(event.x + 12, 0, innerWidth - tip.offsetWidth - 4)}px`;
    tip.style.top = `${event.y + 16}px`;
  }

  #reveal({ call, by }: Selection): void {
    if (by === "timeline") return;
    const isSliver = (call.time / this.#range.value.length) * this.#canvas.clientWidth < REACH;
    if (by === "jump" || (isSliver && call.time > 0)) this.#range.frame(call);
    else this.#range.follow(call);
    const top = this.#layout.laneOf[call.id] * LANE;
    const { scrollTop, clientHeight } = this.#view;
    // A jump shows callees too.
    const below = by === "jump" ? Math.max(LANE, (clientHeight - RULER) / 2) : LANE * 2;
    const lowest = top + RULER + LANE + below - clientHeight;
    this.#view.scrollTop = clamp(scrollTop, Math.min(lowest, top - LANE), top - LANE);
  }

  #draw(): void {
    const { from, length } = this.#range.value;
    this.#canvas.style.height = `${this.#view.clientHeight}px`;
    new Painting(this.#canvas, this.#range.value, this.#state).paint(
      this.#layout,
      this.#view.scrollTop,
    );
    byId("range").textContent =
      length === this.#range.whole
        ? `all ${duration(length)}`
        : `${duration(length)} from ${duration(from, length / 10)}`;
  }
}
