import { createRequire } from "node:module";
import { describeError } from "../project/files/system-errors.ts";
import type * as Traces from "../traces/index.ts";

/** Loads the readers of traces, a bundle that other commands need not parse, and words their errors. */
export async function withTraces<Result>(
  work: (traces: typeof Traces) => Promise<Result>,
): Promise<Result> {
  const traces = createRequire(import.meta.url)("./report.cjs") as typeof Traces;
  try {
    return await work(traces);
  } catch (error) {
    if (!(error instanceof traces.FileError)) throw error;
    throw new Error(`${error.message}: ${describeError(error.cause)}`, { cause: error });
  }
}
