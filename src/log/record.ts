export type Level = "trace" | "debug" | "info" | "warn" | "error";

/** The lowest level that passes. */
export type Threshold = Level | "off";

export type Keys = Readonly<Record<string, unknown>>;

export interface LogRecord {
  /** Milliseconds since 1970, with microseconds as the fraction. */
  readonly time: number;
  readonly level: Level;
  /** The name given to `getLogger`, and empty for `log`. */
  readonly logger: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly message: string;
  readonly keys: Keys;
}

export const LEVELS: readonly Level[] = ["trace", "debug", "info", "warn", "error"];
export const THRESHOLDS: readonly Threshold[] = [...LEVELS, "off"];
export const NO_KEYS: Keys = Object.freeze({});

export function rankOf(level: Threshold): number {
  return THRESHOLDS.indexOf(level);
}
