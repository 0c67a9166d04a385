import { isEnding, isFailing, listen, save, type Undo } from "./endings.ts";
import { watchCrashes, watchExit, watchSignal } from "./endings.ts";
import { Output } from "./output.ts";
import type { Threshold } from "./record.ts";
import { route, routeToConsole } from "./routing.ts";
import {
  BOOLEAN,
  check,
  checkCalled,
  checkOptions,
  FUNCTION,
  OBJECT,
  rule,
  SIGNAL,
} from "./settings.ts";
import { type Signal, THRESHOLD } from "./settings.ts";
import { consoleSink } from "./sinks/console.ts";
import { customSink, type SinkFunction } from "./sinks/custom.ts";
import { bufferedFileSink, fileSink } from "./sinks/file.ts";
import { logTapeSink } from "./sinks/logtape.ts";
import { ringFileSink } from "./sinks/ring.ts";
import { type Sink, SinkPlan } from "./sinks/sink.ts";
import { syslogSink } from "./syslog/sink.ts";

export interface LogOptions {
  /** Default: one `consoleSink()`. */
  sinks?: readonly (Sink | SinkFunction)[];
  /** The level of `log`, which named loggers inherit. Default: `trace`, so the sinks decide. */
  level?: Threshold;
  /** The levels of named loggers. */
  levels?: Readonly<Record<string, Threshold>>;
  /** Whether an uncaught error is logged. Default: `true`. */
  crashes?: boolean;
  /** Buffers and rings are written on these signals, which then do what they would have done. */
  flushOn?: readonly Signal[];
  /** Installs no signal handlers, and buffers nothing. */
  test?: boolean;
  /** Gets a sink's first fault of each kind. Default: a line on stderr. */
  onFault?: (error: Error) => void;
}

const LIST = rule("an array", Array.isArray);
const SINK = rule(
  "a sink or a function",
  (value) => value instanceof SinkPlan || typeof value === "function",
);
const MAKERS = {
  consoleSink,
  fileSink,
  bufferedFileSink,
  ringFileSink,
  syslogSink,
  customSink,
  logTapeSink,
};
const RULES = {
  ...{ sinks: LIST, level: THRESHOLD, levels: OBJECT, crashes: BOOLEAN },
  ...{ flushOn: LIST, test: BOOLEAN, onFault: FUNCTION },
};

let current: { outputs: Output[]; undos: Undo[] } = { outputs: [], undos: [] };
let closing: Promise<unknown> = Promise.resolve();

/** Replaces the set-up. If it throws, the former one stays. */
export function setupLog(options: LogOptions = {}): void {
  checkOptions("setupLog", options, RULES);
  const { level = "trace", levels = {}, crashes = true, flushOn = [], test = false } = options;
  for (const name in levels) check(`the level of "${name}"`, levels[name], THRESHOLD);
  for (const signal of flushOn) check('each of "flushOn"', signal, SIGNAL);

  const outputs = openAll(options);
  const undos = [watchExit(outputs), watchCrashes(outputs, crashes)];
  if (!test) {
    undos.push(...outputs.flatMap(({ signals }) => signals).map((pair) => listen(...pair)));
    undos.push(...[...new Set(flushOn)].map((signal) => watchSignal(outputs, signal)));
  }
  route(outputs, { "": level, ...levels });
  replace({ outputs, undos });
}

/** Writes what buffered files hold, and with `rings` what the rings hold too. */
export function flushLog({ rings = false }: { rings?: boolean } = {}): void {
  save(current.outputs, rings);
}

/** Ends the set-up, and resolves when syslog, gzip and LogTape sinks are done. */
export async function closeLog(): Promise<void> {
  routeToConsole();
  replace({ outputs: [], undos: [] });
  await closing;
}

function openAll({ sinks = [consoleSink()], test = false, onFault }: LogOptions): Output[] {
  for (const sink of sinks) {
    check('each of "sinks"', sink, SINK);
    checkCalled(sink, MAKERS);
  }
  const terms = { onFault, isFailing, isUrgent: () => test || isEnding() };
  const outputs: Output[] = [];
  try {
    for (const sink of sinks) {
      const plan = typeof sink === "function" ? customSink(sink) : sink;
      outputs.push(new Output(plan as SinkPlan, terms));
    }
  } catch (error) {
    closeAll(outputs);
    throw error;
  }
  return outputs;
}

// The old listeners go after the new ones came, so a reopening signal is never fatal in between.
function replace(next: typeof current): void {
  const { outputs, undos } = current;
  current = next;
  for (const undo of undos) undo();
  closeAll(outputs);
}

function closeAll(outputs: Output[]): void {
  closing = Promise.all([closing, ...outputs.map((output) => output.close())]).then(() => {});
}
