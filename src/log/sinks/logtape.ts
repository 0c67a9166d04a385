// LogTape's sinks and formatters are called directly: its configuration is the application's.
import type { Format } from "../formats/format.ts";
import type { LogRecord } from "../record.ts";
import { check, checkOptions, FUNCTION } from "../settings.ts";
import { watch, writerOf } from "./custom.ts";
import { type Sink, SINK_RULES, type SinkOptions, SinkPlan } from "./sink.ts";

/** LogTape's `LogRecord`, declared here so that these types do not need LogTape installed. */
export interface LogTapeRecord {
  readonly category: readonly string[];
  readonly level: "trace" | "debug" | "info" | "warning" | "error";
  readonly message: readonly unknown[];
  readonly rawMessage: string;
  readonly timestamp: number;
  readonly properties: Record<string, unknown>;
  readonly sourceLocation?: { file: string; line: number; column: number };
}

/** A sink that the next set-up also has must stay open. */
const users = new WeakMap<object, number>();

/** Any LogTape sink. It is disposed when its set-up ends. */
export function logTapeSink(
  sink: (record: LogTapeRecord) => unknown,
  options: SinkOptions = {},
): Sink {
  check("the first argument of logTapeSink", sink, FUNCTION);
  checkOptions("logTapeSink", options, SINK_RULES);
  const disposable = sink as Partial<Disposable & AsyncDisposable>;

  return new SinkPlan("LogTape sink", options, (host) => {
    const write = writerOf(sink, toLogTape, host);
    let isOpen = true;
    users.set(sink, (users.get(sink) ?? 0) + 1);

    async function close(): Promise<void> {
      if (!isOpen) return;
      isOpen = false;
      users.set(sink, users.get(sink)! - 1);
      if (users.get(sink) !== 0) return;
      disposable[Symbol.dispose]?.();
      await disposable[Symbol.asyncDispose]?.();
    }
    return {
      write(record) {
        if (isOpen || !(disposable[Symbol.dispose] ?? disposable[Symbol.asyncDispose]))
          write(record);
        else host.fault("cannot write", "it is already disposed, as the process exits");
      },
      exit: () => watch(close(), host),
      close,
    };
  });
}

/** Any LogTape text formatter, such as `ansiColorFormatter`. */
export function logTapeFormat(formatter: (record: LogTapeRecord) => string): Format {
  check("the argument of logTapeFormat", formatter, FUNCTION);
  return (record) => formatter(toLogTape(record));
}

function toLogTape(record: LogRecord): LogTapeRecord {
  const { time, level, logger, file, line, message, keys } = record;
  return {
    category: logger ? logger.split(".") : [],
    level: level === "warn" ? "warning" : level,
    message: [message],
    // In LogTape's templates, a doubled brace is a plain one.
    rawMessage: message.replace(/[{}]/g, "$&$&"),
    timestamp: Math.floor(time),
    properties: { ...keys },
    ...(file !== undefined && { sourceLocation: { file, line: line!, column: 1 } }),
  };
}
