import { writeToStandard } from "../../runtime/core/standard.ts";
import { checkOptions, oneOf } from "../settings.ts";
import { formatOf, type Sink, SinkPlan, TEXT_SINK_RULES, type TextSinkOptions } from "./sink.ts";

export interface ConsoleSinkOptions extends TextSinkOptions {
  /** Default: `stderr`, which leaves the program's own output as it was. */
  stream?: "stdout" | "stderr";
}

export function consoleSink(options: ConsoleSinkOptions = {}): Sink {
  checkOptions("consoleSink", options, { ...TEXT_SINK_RULES, stream: oneOf(["stdout", "stderr"]) });
  const { stream = "stderr" } = options;
  const format = formatOf(options);
  // Not `process.stdout`: it drops its queue at `process.exit`, and a closed pipe makes it throw.
  return new SinkPlan(stream, options, () => ({
    write: (record) => writeToStandard(stream === "stdout" ? 1 : 2, `${format(record)}\n`),
  }));
}
