import fs from "node:fs";
import { Assembler, type Follower } from "./assemble.ts";
import type { Totals } from "./call.ts";
import { eachEvent } from "./events.ts";
import { about } from "./files.ts";

/** Streams the traces' calls to the followers. Every view of a trace starts here. */
export function readTraces(traces: readonly string[], followers: readonly Follower[]): Totals {
  const assembler = new Assembler(followers);
  for (const trace of traces) {
    const descriptor = about(trace, () => fs.openSync(trace, "r"));
    try {
      const unread = about(trace, () => eachEvent(descriptor, (event) => assembler.take(event)));
      assembler.totals.unreadLines += unread;
    } finally {
      fs.closeSync(descriptor);
    }
  }
  if (assembler.totals.processes === 0) {
    throw new Error(`${traces.join(", ")}: the trace is empty, so no wrapped function was called`);
  }
  assembler.endOpenCalls();
  return assembler.totals;
}
