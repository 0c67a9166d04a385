import { type Format, guarded } from "../formats/format.ts";
import { jsonFormat } from "../formats/json.ts";
import { lineFormat } from "../formats/line.ts";
import { type LogRecord, rankOf, type Threshold } from "../record.ts";
import { BOOLEAN, checkCalled, FUNCTION, type Rule, type Signal, THRESHOLD } from "../settings.ts";

/** Where records go. Nothing is opened before `setupLog` takes it. */
export interface Sink {
  readonly kind: "fnwrap/log sink";
}

export interface SinkOptions {
  /** Default: all that the loggers let through. */
  level?: Threshold;
  /** `false` leaves out the file and line, which are most of a call's cost. */
  location?: boolean;
}

export interface TextSinkOptions extends SinkOptions {
  /** Default: `lineFormat()`. */
  format?: Format;
}

/** What a set-up offers to one of its sinks. */
export interface SinkHost {
  /** Reports the first fault of each `problem`, such as "cannot write". */
  fault(problem: string, cause: unknown): void;
  onSignal(signal: Signal, listener: () => void): void;
  /** Whether the process may end with no further notice, so that nothing may wait in memory. */
  isUrgent(): boolean;
  /** Whether that end would be a bad one. */
  isFailing(): boolean;
}

export interface Outlet {
  write(record: LogRecord): void;
  flush?(): void;
  /** Writes what is kept only for a bad end. */
  dump?(): void;
  /** The process is ending, and nothing asynchronous will run. */
  exit?(): void;
  /** Does all that it can before it returns. */
  close?(): void | Promise<void>;
}

export class SinkPlan implements Sink {
  readonly kind = "fnwrap/log sink";
  readonly rank: number;
  readonly location: boolean;

  constructor(
    readonly label: string,
    { level = "trace", location = true }: SinkOptions,
    readonly open: (host: SinkHost) => Outlet,
  ) {
    this.rank = rankOf(level);
    this.location = location;
  }
}

export const SINK_RULES: Record<string, Rule> = { level: THRESHOLD, location: BOOLEAN };
export const TEXT_SINK_RULES: Record<string, Rule> = { ...SINK_RULES, format: FUNCTION };

export function formatOf({ format = lineFormat() }: TextSinkOptions): Format {
  checkCalled(format, { lineFormat, jsonFormat });
  return guarded(format);
}
