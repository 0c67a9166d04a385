import { now } from "./clock.ts";
import { textOf } from "./formats/values.ts";
import { keysFor } from "./keys.ts";
import { type Callee, locate, NOWHERE, Origin } from "./location.ts";
import { type Keys, type Level, LEVELS, NO_KEYS, rankOf, type Threshold } from "./record.ts";
import { deliver, lowestRankOf, routing, setThreshold, thresholdOf } from "./routing.ts";
import { check, OBJECT, TEXT, THRESHOLD } from "./settings.ts";

/** A string is the message as it stands. An error in place of the keys becomes the key `error`. */
export type LogMethod = (message: unknown, keys?: unknown) => void;

export interface Logger {
  readonly name: string;
  readonly trace: LogMethod;
  readonly debug: LogMethod;
  readonly info: LogMethod;
  readonly warn: LogMethod;
  readonly error: LogMethod;
  /** Whether any sink would get a record of this level. */
  isLevelEnabled(level: Level): boolean;
  /** Its own level, or the one that it inherits. */
  getLevel(): Threshold;
  /** Also for the loggers below it. `undefined` makes it inherit again. */
  setLevel(level: Threshold | undefined): void;
  /** The same logger, with these keys on each record. */
  with(keys: object): Logger;
}

/** The runtime asks this method where a wrapper is, and passes the answer after each message. */
export const LOCATE = Symbol.for("fnwrap.log.locate");

export const log: Logger = createLogger("", NO_KEYS);

/** Dots make a tree: `db.pool` follows the level of `db` until it has its own. */
export function getLogger(name: string): Logger {
  check("a logger's name", name, TEXT);
  return createLogger(name, NO_KEYS);
}

export function writeRecord(
  logger: string,
  level: Level,
  { file, line }: Origin,
  message: unknown,
  keys: Keys,
): void {
  deliver(rankOf(level), {
    time: now(),
    level,
    logger,
    file,
    line,
    message: textOf(message),
    keys,
  });
}

function createLogger(name: string, bound: Keys): Logger {
  let version = -1;
  let lowest = 0;

  function isOn(rank: number): boolean {
    if (version !== routing.version) {
      version = routing.version;
      lowest = lowestRankOf(name);
    }
    return rank >= lowest;
  }

  function methodFor(level: Level): LogMethod {
    const rank = rankOf(level);
    return function method(message, keys) {
      if (!isOn(rank)) return;
      if (keys instanceof Origin) {
        return writeRecord(name, level, keys, message, keysFor(bound, undefined));
      }
      const origin = rank >= routing.locatedFrom ? locate(method) : NOWHERE;
      writeRecord(name, level, origin, message, keysFor(bound, keys));
    };
  }

  const [trace, debug, info, warn, error] = LEVELS.map(methodFor);
  const logger: Logger = {
    ...{ name, trace, debug, info, warn, error },
    isLevelEnabled: (level) => isOn(LEVELS.indexOf(level)),
    getLevel: () => thresholdOf(name),
    setLevel(level) {
      if (level !== undefined) check("a level", level, THRESHOLD);
      setThreshold(name, level);
    },
    with(keys) {
      check("a logger's keys", keys, OBJECT);
      return createLogger(name, Object.freeze({ ...bound, ...keys }));
    },
  };
  return Object.assign(logger, { [LOCATE]: locateIfWanted });
}

export function locateIfWanted(callee?: Callee, skip?: number): Origin {
  return callee && routing.locatedFrom < LEVELS.length ? locate(callee, skip) : NOWHERE;
}
