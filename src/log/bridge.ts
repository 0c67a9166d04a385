import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { formatDuration } from "../runtime/core/clock.ts";
import { isError, textOf } from "./formats/values.ts";
import { NOWHERE, type Origin } from "./location.ts";
import { getLogger, locateIfWanted, type Logger } from "./logger.ts";
import { type Level, LEVELS } from "./record.ts";
import { check, checkOptions, FUNCTION, OBJECT, oneOf, TEXT } from "./settings.ts";

export interface BridgeOptions<Context> {
  /** Default: the logger named like the channel. */
  logger?: Logger;
  /** For the start and the end. Errors are at `error`. Default: `info`. */
  level?: Level;
  /** Picks the keys. By default there are none, as a context may hold a whole request. */
  keys?: (context: Context) => object;
}

interface Operation {
  origin: Origin;
  started?: number;
  isOver?: boolean;
}

/** Logs the operations of `tracingChannel(name)`, until the function that it gives is called. */
export function bridgeChannel<Context = Record<string, unknown>>(
  name: string,
  options: BridgeOptions<Context> = {},
): () => void {
  check("the name of a channel", name, TEXT);
  checkOptions("bridgeChannel", options, { logger: OBJECT, level: oneOf(LEVELS), keys: FUNCTION });
  const { logger = getLogger(name), level = "info", keys } = options;
  const operations = new WeakMap<object, Operation>();

  function write(at: Level, text: string, context: object, origin: Origin): void {
    if (!logger.isLevelEnabled(at)) return;
    let target = logger;
    try {
      if (keys) target = logger.with(keys(context as Context));
    } catch (error) {
      target = logger.with({ keys: `threw ${describe(error)}` });
    }
    target[at](`${name} ${text}`, origin);
  }

  function finish(context: object, at: Level, outcome: string): void {
    const { origin = NOWHERE, started, isOver } = operations.get(context) ?? {};
    if (isOver) return;
    operations.set(context, { origin, isOver: true });
    const time = started === undefined ? "" : ` in ${formatDuration(performance.now() - started)}`;
    write(at, outcome + time, context, origin);
  }

  const handlers: Record<string, (context: object) => void> = {
    start(context) {
      const origin = locateIfWanted(handlers.start, 1);
      write(level, "started", context, origin);
      operations.set(context, { origin, started: performance.now() });
    },
    // An asynchronous operation has no result yet when its first part ends.
    end: (context) => "result" in context && finish(context, level, "ended"),
    asyncEnd: (context) => finish(context, level, "ended"),
    error: (context) =>
      finish(context, "error", `threw ${describe(Reflect.get(context, "error"))}`),
  };

  const subscribers = Object.entries(handlers).map(([event, handler]) => {
    const subscriber = (context: unknown): void => {
      try {
        handler(Object(context));
      } catch {
        // Anything can be published, and an error in a subscriber would be an uncaught one.
      }
    };
    subscribe(`tracing:${name}:${event}`, subscriber);
    return () => unsubscribe(`tracing:${name}:${event}`, subscriber);
  });
  return () => subscribers.forEach((stop) => stop());
}

function describe(error: unknown): string {
  return isError(error) ? `${error.name}: ${error.message}` : textOf(error);
}
