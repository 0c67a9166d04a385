import type { TracedCall } from "./call.ts";

const NONE = -1;

/**
 * Gives each call a track on which slices nest. Whether a call outlives its parent is known only
 * at the end, so the order of entries and exits is kept, as a few numbers a call, and replayed.
 */
export class Tracks {
  /** An index for an entry, and its complement for an exit. */
  readonly #steps: number[] = [];
  readonly #parents: number[] = [];
  readonly #processes: number[] = [];
  readonly #exitSteps: number[] = [];

  enter({ index, parent, generator }: TracedCall, process: number): void {
    this.#steps.push(index);
    // The calls that a generator makes are its parent's, and should stand right under that.
    this.#parents.push(generator ? NONE : parent);
    this.#processes.push(process);
    this.#exitSteps.push(0);
  }

  exit({ index }: TracedCall): void {
    this.#exitSteps[index] = this.#steps.push(~index);
  }

  /** Each call's track by its index, and each track's process. */
  assign(): { trackOf: Int32Array; processOf: number[] } {
    const trackOf = new Int32Array(this.#parents.length);
    const processOf: number[] = [];
    const innermost: number[] = [];
    const freeTracks: number[][] = [];
    const under = new Int32Array(this.#parents.length).fill(NONE);
    for (const step of this.#steps) {
      const call = step < 0 ? ~step : step;
      const process = this.#processes[call];
      const free = (freeTracks[process] ??= []);
      if (step < 0) {
        innermost[trackOf[call]] = under[call];
        if (under[call] === NONE) free.push(trackOf[call]);
        continue;
      }
      const parent = this.#parents[call];
      const nests =
        parent !== NONE &&
        innermost[trackOf[parent]] === parent &&
        this.#exitSteps[call] < this.#exitSteps[parent];
      if (nests) under[call] = parent;
      trackOf[call] = nests ? trackOf[parent] : (free.pop() ?? processOf.push(process) - 1);
      innermost[trackOf[call]] = call;
    }
    return { trackOf, processOf };
  }
}
