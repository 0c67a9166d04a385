import { now } from "./clock.ts";
import { textOf } from "./formats/values.ts";
import { keysFor } from "./keys.ts";
import { NOWHERE, originAt } from "./location.ts";
import { NO_KEYS, rankOf } from "./record.ts";
import { deliver, lowestRankOf } from "./routing.ts";
import type { LogTapeRecord } from "./sinks/logtape.ts";

/** What LogTape gives to a sink: it also has a level above `error`, and tagged templates. */
interface Incoming extends Omit<LogTapeRecord, "level" | "rawMessage"> {
  readonly level: LogTapeRecord["level"] | "fatal";
}

/** A sink for LogTape's `configure`, which hands each record to the logger named like its category. */
export function fromLogTape(): (record: Incoming) => void {
  return (record) => {
    const { category, level: given, timestamp, sourceLocation: place } = record;
    const logger = category.join(".");
    const level = given === "warning" ? "warn" : given === "fatal" ? "error" : given;
    const rank = rankOf(level);
    // LogTape may work out the message and properties only when they are read.
    if (rank < lowestRankOf(logger)) return;
    const { file, line } = place ? originAt(place.file, place.line) : NOWHERE;
    const message = record.message.map(textOf).join("");
    const keys = keysFor(NO_KEYS, record.properties);
    // Its times are whole milliseconds, which would put a record before one of ours that came first.
    const present = now();
    const time = Math.abs(present - timestamp) < 10 ? present : timestamp;
    deliver(rank, { time, level, logger, file, line, message, keys });
  };
}
