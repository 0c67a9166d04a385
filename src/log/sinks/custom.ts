import type { LogRecord } from "../record.ts";
import { check, checkOptions, FUNCTION } from "../settings.ts";
import { type Sink, SINK_RULES, type SinkHost, type SinkOptions, SinkPlan } from "./sink.ts";

export type SinkFunction = (record: LogRecord) => unknown;

/** A function of the record, with a level. Without options, the function itself is a sink. */
export function customSink(write: SinkFunction, options: SinkOptions = {}): Sink {
  check("the first argument of customSink", write, FUNCTION);
  checkOptions("customSink", options, SINK_RULES);
  return new SinkPlan(`sink ${write.name || "function"}`, options, (host) => ({
    write: (record) => watch(write(record), host),
  }));
}

/** An async sink that fails must not become an unhandled rejection. */
export function watch(result: unknown, host: SinkHost): void {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== "function") return;
  (result as PromiseLike<unknown>).then(undefined, (error) => host.fault("cannot write", error));
}
