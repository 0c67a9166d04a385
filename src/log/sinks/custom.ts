import { AsyncLocalStorage } from "node:async_hooks";
import { types } from "node:util";
import type { LogRecord } from "../record.ts";
import { check, checkOptions, FUNCTION } from "../settings.ts";
import { type Sink, SINK_RULES, type SinkHost, type SinkOptions, SinkPlan } from "./sink.ts";

export type SinkFunction = (record: LogRecord) => unknown;

const calls = new AsyncLocalStorage<{ isPending: boolean }>();

/** A function of the record, with a level. Without options, the function itself is a sink. */
export function customSink(write: SinkFunction, options: SinkOptions = {}): Sink {
  check("the first argument of customSink", write, FUNCTION);
  checkOptions("customSink", options, SINK_RULES);
  return new SinkPlan(`sink ${write.name || "function"}`, options, (host) => ({
    write: writerOf(write, (record) => record, host),
  }));
}

/** What an async sink logs before it is done goes to no async sink: that would never end. */
export function writerOf<T>(
  sink: (record: T) => unknown,
  convert: (record: LogRecord) => T,
  host: SinkHost,
): (record: LogRecord) => void {
  // Following a context slows every promise of the program, so plain sinks go without.
  let isAsync = types.isAsyncFunction(sink);
  return (record) => {
    if (!isAsync) return void (isAsync = watch(sink(convert(record)), host));
    if (calls.getStore()?.isPending) return;
    const call = { isPending: false };
    const result = calls.run(call, sink, convert(record));
    call.isPending = watch(result, host, () => (call.isPending = false));
  };
}

/** An async sink that fails must not become an unhandled rejection. Says whether it is async. */
export function watch(result: unknown, host: SinkHost, onEnd?: () => void): boolean {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== "function") return false;
  Promise.resolve(result).then(onEnd, (error) => {
    onEnd?.();
    host.fault("cannot write", error);
  });
  return true;
}
