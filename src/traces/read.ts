import { Assembler, type Follower } from "./assemble.ts";
import type { Totals } from "./call.ts";
import { eachEvent } from "./events.ts";
import { FileError } from "./files.ts";
import { chunksOf, nameOfTrace } from "./input.ts";

/** Streams the traces' calls to the followers. Every view of a trace starts here. */
export async function readTraces(
  traces: readonly string[],
  followers: readonly Follower[],
): Promise<Totals> {
  const assembler = new Assembler(followers);
  for (const trace of traces) {
    try {
      const unread = await eachEvent(chunksOf(trace), (event) => assembler.take(event));
      assembler.totals.unreadLines += unread;
    } catch (cause) {
      throw FileError.about(nameOfTrace(trace), cause);
    }
  }
  if (assembler.totals.processes === 0) {
    throw new Error(
      `${traces.map(nameOfTrace).join(", ")}: the trace is empty, so no wrapped function was called`,
    );
  }
  assembler.endOpenCalls();
  return assembler.totals;
}
