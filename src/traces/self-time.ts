import type { TracedCall } from "./call.ts";
import type { Coverage } from "./coverage.ts";

interface OpenCall {
  self: Coverage;
  /** Set if the parent's self time stops for this call. */
  parent: OpenCall | undefined;
  openChildren: number;
  /** False once it has ended, and for a generator, which is mostly suspended. */
  hasSelfTime: boolean;
}

/** Follows the time of each call during which none of its callees is open. */
export class SelfTime {
  readonly #open = new Map<number, OpenCall>();

  /** The time goes to `self`. Calls that share one count each moment once. */
  enter(call: TracedCall, self: Coverage): void {
    const hasSelfTime = !call.generator;
    const parent = hasSelfTime ? this.#open.get(call.parent) : undefined;
    this.#open.set(call.index, { self, parent, openChildren: 0, hasSelfTime });
    if (parent && parent.openChildren++ === 0 && parent.hasSelfTime) parent.self.close(call.start);
    if (hasSelfTime) self.open(call.start);
  }

  /** Gives back what the call entered with. */
  exit({ index, end }: TracedCall): Coverage {
    const open = this.#open.get(index)!;
    const { self, parent } = open;
    this.#open.delete(index);
    if (open.hasSelfTime && open.openChildren === 0) self.close(end);
    if (parent && --parent.openChildren === 0 && parent.hasSelfTime) parent.self.open(end);
    open.hasSelfTime = false;
    open.parent = undefined;
    return self;
  }
}
