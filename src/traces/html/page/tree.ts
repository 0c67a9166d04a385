import { counted } from "../../counted.ts";
import { placeOf } from "../../place.ts";
import { Outcome } from "../data.ts";
import { byId, element, oncePerFrame, onKeys } from "./dom.ts";
import { clamp, duration, number } from "./numbers.ts";
import type { Selection, State } from "./state.ts";
import { type Group, groupRow, groupsOf, isChosen } from "./tests.ts";
import { ending, excerpt } from "./text.ts";
import { type Call, outcomeName, type Trace } from "./trace.ts";

const ROW = 22;
const INDENT = 14;
/** A trace of up to so many calls starts fully expanded. */
const SMALL = 200;

const isCall = (row: Call | Group | undefined): row is Call => row !== undefined && "id" in row;

/** The call tree. Only the rows in sight are elements. */
export class Tree {
  #view = byId("tree");
  #trace: Trace;
  #state: State;
  #expanded: Uint8Array;
  #groups: Group[];
  #rows: (Call | Group)[] = [];
  /** By id, or -1 for a call that is hidden. */
  #rowsOfCalls: Int32Array;
  #redraw = oncePerFrame(() => this.#draw());

  constructor(trace: Trace, state: State) {
    this.#trace = trace;
    this.#state = state;
    this.#expanded = new Uint8Array(trace.calls.length);
    this.#rowsOfCalls = new Int32Array(trace.calls.length);
    this.#groups = groupsOf(trace);
    this.#expand(trace.calls.length <= SMALL, 0, trace.calls.length);
    state.selection.on((selection) => this.#reveal(selection!));
    state.tests.on(() => this.#list());
    state.found.on(this.#redraw);
    new ResizeObserver(this.#redraw).observe(this.#view);
    this.#view.addEventListener("scroll", this.#redraw);
    this.#view.addEventListener("mousedown", (event) => this.#press(event));
    byId("expand").addEventListener("click", () => this.#expand(true, 0, trace.calls.length));
    byId("collapse").addEventListener("click", () => this.#collapseAll());
    this.#listenToKeys();
  }

  #listenToKeys(): void {
    const page = (): number => Math.floor(this.#view.clientHeight / ROW) - 1;
    const withCall = (action: (call: Call) => void) => (): void => {
      const call = this.#state.selection.value?.call;
      if (call) action(call);
      else this.#move(0);
    };
    const isOpen = (call: Call): boolean => call.last > call.id && this.#expanded[call.id] === 1;
    const toggle = withCall((call) => this.#expand(!isOpen(call), call.id));
    onKeys(this.#view, {
      ArrowDown: () => this.#move(1),
      ArrowUp: () => this.#move(-1),
      PageDown: () => this.#move(page()),
      PageUp: () => this.#move(-page()),
      Home: () => this.#select(this.#rows.find(isCall)),
      End: () => this.#select(this.#rows.findLast(isCall)),
      ArrowRight: withCall((call) => (isOpen(call) ? this.#move(1) : this.#expand(true, call.id))),
      ArrowLeft: withCall((call) =>
        isOpen(call) ? this.#expand(false, call.id) : this.#select(call.caller),
      ),
      Enter: toggle,
      " ": toggle,
      "*": withCall((call) => this.#expand(true, call.id, call.last + 1)),
    });
  }

  #press(event: MouseEvent): void {
    const target = event.target as HTMLElement;
    const row = target.closest<HTMLElement>(".row");
    if (!row || event.button !== 0) return;
    const call = this.#trace.calls[Number(row.dataset.call)];
    this.#select(call);
    if (target.matches(".twist") || event.detail === 2) {
      this.#expand(!this.#expanded[call.id], call.id);
    }
  }

  #collapseAll(): void {
    this.#expand(false, 0, this.#trace.calls.length);
    // The keys would otherwise act on a call that has no row.
    const call = this.#state.selection.value?.call;
    if (call) this.#select(this.#rows[this.#rowOf(call)]);
  }

  #select(call: Call | Group | undefined): void {
    if (isCall(call)) this.#state.selection.set({ call, by: "step" });
  }

  #move(rows: number): void {
    const call = this.#state.selection.value?.call;
    const row = clamp(call ? this.#rowOf(call) + rows : 0, 0, this.#rows.length - 1);
    // The row of a test is passed over, in the direction of the move if a call is there.
    const after = this.#rows.find((it, at) => at >= row && isCall(it));
    const before = this.#rows.findLast((it, at) => at <= row && isCall(it));
    this.#select(rows < 0 ? (before ?? after) : (after ?? before));
  }

  /** The row of the call, or of the collapsed one that hides it. */
  #rowOf(call: Call): number {
    while (this.#rowsOfCalls[call.id] < 0 && call.caller) call = call.caller;
    return this.#rowsOfCalls[call.id];
  }

  #expand(open: boolean, from: number, to = from + 1): void {
    this.#expanded.fill(Number(open), from, to);
    this.#list();
  }

  #list(): void {
    const { calls, summary } = this.#trace;
    this.#rows = [];
    this.#rowsOfCalls.fill(-1);
    for (const group of this.#groups) {
      if (!isChosen(this.#state, group)) continue;
      if (summary.tests.length > 0) this.#rows.push(group);
      for (const root of group.roots) {
        for (
          let id = root.id;
          id <= root.last;
          id = this.#expanded[id] ? id + 1 : calls[id].last + 1
        ) {
          this.#rowsOfCalls[id] = this.#rows.push(calls[id]) - 1;
        }
      }
    }
    byId("rows").style.height = `${this.#rows.length * ROW}px`;
    this.#redraw();
  }

  #reveal({ call, by }: Selection): void {
    if (this.#rows[this.#rowOf(call)] !== call) {
      for (let above = call.caller; above; above = above.caller) this.#expanded[above.id] = 1;
      this.#expand(true, call.parent);
    }
    // What a call did before it threw is mostly the reason.
    if (by === "jump" && call.outcome === Outcome.began) this.#expand(true, call.id);
    const { scrollTop, clientHeight } = this.#view;
    const top = this.#rowOf(call) * ROW;
    const nearest = clamp(scrollTop, top + ROW - clientHeight, top);
    const centred = Math.round((top - clientHeight * 0.4) / ROW) * ROW;
    const isAtEdge = top < scrollTop + ROW || top > scrollTop + clientHeight - ROW * 4;
    if (by === "jump" ? isAtEdge : nearest !== scrollTop) {
      this.#view.scrollTop = by === "step" ? nearest : centred;
    }
    this.#redraw();
  }

  #draw(): void {
    const { scrollTop, clientHeight, clientWidth } = this.#view;
    const first = Math.max(0, Math.floor(scrollTop / ROW));
    const shown = this.#rows.slice(first, first + Math.ceil(clientHeight / ROW) + 1);
    // Deep calls would be indented out of sight, so the indent starts near those that show.
    const levels = Math.floor((clientWidth * 0.4) / INDENT);
    const depths = shown.map((row) => (isCall(row) ? row.depth : 0));
    const skipped = clamp(Math.max(...depths) - levels, 0, Math.min(...depths));
    let process: number | undefined;
    const rows = shown.map((call) => {
      if (!isCall(call)) return groupRow(this.#trace, call);
      const row = this.#row(call, {
        depth: skipped > 0 || call.depth > levels,
        process: call.process !== process,
      });
      process = call.process;
      row.style.setProperty("--indent", `${Math.min(call.depth - skipped, levels) * INDENT}px`);
      return row;
    });
    rows.forEach((row, place) => (row.style.top = `${(first + place) * ROW}px`));
    byId("rows").replaceChildren(...rows);
    const active = rows.find((row) => row.ariaSelected === "true");
    if (active) this.#view.setAttribute("aria-activedescendant", active.id);
    else this.#view.removeAttribute("aria-activedescendant");
  }

  #row(call: Call, show: { depth: boolean; process: boolean }): HTMLElement {
    const { processLabels, functions } = this.#trace.summary;
    const place = placeOf(functions[call.fn]);
    const { found, selection } = this.#state;
    const pattern = found.value?.pattern;
    const tags = [
      show.depth && `depth ${number(call.depth)}`,
      call.errorBelow && call.outcome === Outcome.returned && "error inside",
      call.callersLeftOut && `${counted(call.callersLeftOut, "caller")} left out`,
      call.calleesLeftOut && `${number(call.calleesLeftOut)} left out`,
      show.process && processLabels.length > 1 && processLabels[call.process],
    ];
    const row = element(
      "div",
      `row ${outcomeName(call)}`,
      element("span", "twist"),
      element("span", "name", ...excerpt(call.name, pattern)),
      element("span", "args", "(", ...excerpt(call.args, pattern), ")"),
      element("span", "ending", ...ending(call, pattern)),
      ...tags.flatMap((tag) => (tag ? element("span", "tag", tag) : [])),
      ...(place ? [element("span", "place", place.replace(/.*\//, ""))] : []),
      element("span", "time", call.outcome === Outcome.entered ? "" : duration(call.time)),
    );
    row.id = `call-${call.id}`;
    row.dataset.call = String(call.id);
    row.role = "treeitem";
    row.ariaLevel = String(call.depth + 1);
    row.ariaSelected = String(call === selection.value?.call);
    if (call.last > call.id) row.ariaExpanded = String(this.#expanded[call.id] === 1);
    row.classList.toggle("match", found.value?.calls.has(call) ?? false);
    return row;
  }
}
