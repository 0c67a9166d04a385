import { byId } from "./dom.ts";
import type { State } from "./state.ts";
import type { Call } from "./trace.ts";

/** Goes round a list of calls, with the buttons and the label of one group in the header. */
export class Stepper {
  #calls: Call[] = [];
  #place = -1;
  #describe: (position: number) => string = () => "";
  #group: HTMLElement;
  #state: State;

  constructor(id: string, state: State) {
    this.#group = byId(id);
    this.#state = state;
    this.#group.querySelector(".previous")!.addEventListener("click", () => this.step(-1));
    this.#group.querySelector(".next")!.addEventListener("click", () => this.step(1));
    state.selection.on((selection) => {
      const place = this.#calls.indexOf(selection!.call);
      if (place >= 0) this.#show(place);
    });
  }

  /** `position` counts from 1, and is 0 until one of the calls has been selected. */
  offer(calls: Call[], describe: (position: number) => string): void {
    this.#calls = calls;
    this.#describe = describe;
    for (const button of this.#group.querySelectorAll("button")) button.disabled = !calls.length;
    this.#show(-1);
  }

  step(by: 1 | -1): void {
    const from = this.#place < 0 && by < 0 ? 0 : this.#place;
    const call = this.#calls.at((from + by) % this.#calls.length);
    if (call) this.#state.selection.set({ call, by: "jump" });
  }

  #show(place: number): void {
    this.#place = place;
    this.#group.querySelector("output")!.textContent = this.#describe(place + 1);
  }
}
