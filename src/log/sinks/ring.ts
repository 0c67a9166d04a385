import { resolve } from "node:path";
import { LogFile } from "../files/log-file.ts";
import { check, checkOptions, SIGNAL, type Signal, TEXT, wholeNumber } from "../settings.ts";
import { MODE } from "./file.ts";
import { formatOf, type Sink, SinkPlan, TEXT_SINK_RULES, type TextSinkOptions } from "./sink.ts";

export interface RingFileSinkOptions extends TextSinkOptions {
  /** How many are kept. Default: 1000. */
  lines?: number;
  /** Writes them on this signal, and the program goes on. */
  dumpOn?: Signal;
  /** The permissions of a new file, before the umask. Default: `0o666`. */
  mode?: number;
}

/** Keeps the latest lines in memory, and appends them on a crash, a failing exit or a signal. */
export function ringFileSink(path: string, options: RingFileSinkOptions = {}): Sink {
  check("the path of ringFileSink", path, TEXT);
  const rules = { ...TEXT_SINK_RULES, lines: wholeNumber(1), dumpOn: SIGNAL, mode: MODE };
  checkOptions("ringFileSink", options, rules);
  const { lines: capacity = 1000, dumpOn, mode } = options;
  const format = formatOf(options);

  return new SinkPlan(path, options, (host) => {
    const file = new LogFile(resolve(path), host, mode);
    let lines: string[] = [];
    let count = 0;

    function dump(): void {
      if (count === 0) return;
      const oldest = count % capacity;
      const text = [...lines.slice(oldest), ...lines.slice(0, oldest), ""].join("\n");
      lines = [];
      count = 0;
      // The last dump may have been moved away since.
      file.reopen();
      file.append(text);
    }
    if (dumpOn) host.onSignal(dumpOn, dump);
    return {
      write(record) {
        const line = format(record);
        lines[count++ % capacity] = line;
        if (host.isFailing()) dump();
      },
      dump,
      close: () => file.close(),
    };
  });
}
