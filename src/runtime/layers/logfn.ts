/* eslint-disable no-var -- see index.ts */
import { now } from "../core/clock.ts";
import { countCall } from "../core/counts.ts";
import { currentFrame, frameLike, prepareFrames } from "../core/depth.ts";
import { labelOf } from "../core/selection.ts";
import { levelNames, type Level } from "../core/settings.ts";
import type { Site } from "../core/site.ts";
import { quietly, sharedState } from "../core/state.ts";
import { complain } from "../core/streams.ts";
import { logEvent } from "../output/events.ts";
import { writeLine } from "../output/lines.ts";
import {
  locatorOf,
  loggerWants,
  sendToLogger,
  usesLogger,
  wrapperOrigin,
} from "../output/logger.ts";
import { renderMessage } from "../values/message.ts";
import {
  type Facts,
  newPrinter,
  printAbout,
  printArguments,
  printThrown,
} from "../values/print.ts";
import { isPlainPromise, sourceOf } from "../values/reflect.ts";
import { closeFrame } from "../values/secret-flow.ts";
import { type Body, receiverOf } from "./body.ts";
import {
  bodyPromised,
  observeInPlace,
  bodyReturned,
  bodyThrew,
  enterBody,
  type Observer,
} from "./observe.ts";
import type { OpenCall } from "./open-call.ts";
import { observeRender, type RenderCall } from "./render.ts";

/** With none of the three messages, both ends of the call are logged. */
export interface LogfnSite extends Site {
  pre?: string;
  post?: string;
  onError?: string;
  level?: Level;
  /** Gates the line for a return, or for an error when `onError` is the only message. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- must not constrain the result
  when?: (value: any) => unknown;
}

interface LoggedCall extends Observer, Facts {
  site: LogfnSite;
  started: number;
  exited: boolean;
  origin: unknown;
  /** For `wrapperOrigin`, and 0 once the wrapper may have left the stack. */
  frames: number;
}

var complainedOfCondition: boolean | undefined;

/** Logs a function that is not async. */
export function logfn<A, R>(site: string | LogfnSite, args: A, body: Body<A, R>): R {
  const call = enterBody(quietly(enterSyncLogfn, site, args));
  if (call === undefined) return body.call(receiverOf(args), args);
  let result: R;
  try {
    result = body.call(receiverOf(args), args);
  } catch (error) {
    throw bodyThrew(call, error);
  }
  return bodyReturned(call, result);
}

/** Logs an async function, which must await the result. */
export function logfnAsync<A, R>(site: string | LogfnSite, args: A, body: Body<A, R>): R {
  const call = enterBody(quietly(enterLogfn, site, args));
  if (call === undefined) return body.call(receiverOf(args), args);
  let promise: R | undefined;
  try {
    return bodyPromised(call, (promise = body.call(receiverOf(args), args)));
  } catch (error) {
    // The stack ran out. If the body has started, someone must still take its rejection.
    if (promise) return promise;
    throw bodyThrew(call, error);
  }
}

/** Logs a function in its own scope. */
export function logfnStart<A>(site: string | LogfnSite, args: A): OpenCall<A> {
  return observeInPlace(quietly(enterLogfn, site, args), args);
}

/** Logs a generator. */
export function logfnGenerator<A>(site: string | LogfnSite, args: A): OpenCall<A> {
  const call = quietly(enterLogfn, site, args);
  if (call) call.inner = undefined;
  return observeInPlace(call, args);
}

/** Logs a component or a hook, until its result is assigned. */
export function logfnHandle<R = unknown>(site: string | LogfnSite, args?: unknown): RenderCall<R> {
  return observeRender((given) => enterLogfn(site, given), args, logfnHandle);
}

/** The same for an async function. */
export function logfnAsyncHandle<R = unknown>(
  site: string | LogfnSite,
  args?: unknown,
): RenderCall<R | PromiseLike<R>> {
  return logfnHandle(site, args);
}

/** An earlier name. */
export function logfnRender<R = unknown>(site: string | LogfnSite, args?: unknown): RenderCall<R> {
  return observeRender((given) => enterLogfn(site, given), args, logfnRender);
}

/** An earlier name. */
export function logfnAsyncRender<R = unknown>(
  site: string | LogfnSite,
  args?: unknown,
): RenderCall<R | PromiseLike<R>> {
  return logfnRender(site, args);
}

/** Logs only `pre`, or else the default entry line. */
export function logfnEntry(site: string | LogfnSite, args: unknown): void {
  const call = quietly(newLoggedCall, site, args);
  if (call) quietly(logEntry, call, true);
}

function enterSyncLogfn(site: string | LogfnSite, args: unknown): LoggedCall | undefined {
  return enterLogfn(site, args, true);
}

function enterLogfn(
  site: string | LogfnSite,
  args: unknown,
  isSync?: boolean,
): LoggedCall | undefined {
  const call = newLoggedCall(site, args);
  if (call === undefined) return undefined;
  logEntry(call, hasNoMessage(call.site));
  handDownSecrets(call);
  // Reading the stack is slow, so it waits for a line wherever the wrapper will still be there.
  const staysOnStack = isSync && !call.site.followPromises;
  if (!staysOnStack && locatorOf(call.site) && mayLogExit(call.site)) findWrapper(call);
  call.frames = staysOnStack ? 2 : 0;
  call.started = now();
  return call;
}

/** A log line adds no depth, so the call needs a frame only if it has secrets for its callees. */
function handDownSecrets(call: LoggedCall): void {
  const { post, when, level = "info" } = call.site;
  const willLog = post !== undefined && !when && isLevelOn(call.site, level);
  if (!call.noted && willLog) printAbout(call, printArguments);
  if (call.frame.secrets === call.outer?.secrets) return;
  prepareFrames();
  call.inner = call.frame;
}

function newLoggedCall(given: string | LogfnSite, args: unknown): LoggedCall | undefined {
  const site: LogfnSite = typeof given === "string" ? { name: given } : given;
  const outer = currentFrame();
  if (labelOf(site.name) === null || outer?.depth === Infinity) return undefined;
  return {
    site,
    outer,
    frame: frameLike(outer),
    noted: false,
    inner: undefined,
    onReturn: logReturn,
    onThrow: logThrow,
    args: args as object,
    count: site.file === undefined ? 0 : countCall(site, logfnLayer(site)),
    elapsed: 0,
    ret: undefined,
    err: undefined,
    started: 0,
    exited: false,
    origin: undefined,
    frames: 1,
  };
}

/** What tells one of a function's log layers from the others. */
function logfnLayer({ pre, post, onError, level, when, logger, seal }: LogfnSite): string {
  return ["logfn", pre, post, onError, level, when && sourceOf(when), !logger, seal].join("\0");
}

function hasNoMessage(site: LogfnSite): boolean {
  return site.pre === undefined && site.post === undefined && site.onError === undefined;
}

function mayLogExit(site: LogfnSite): boolean {
  if (site.onError !== undefined) return isLevelOn(site, "error");
  return (site.post !== undefined || hasNoMessage(site)) && isLevelOn(site, site.level ?? "info");
}

function findWrapper(call: LoggedCall): void {
  if (call.frames > 0) call.origin ??= wrapperOrigin(call.site, call.frames);
}

function logEntry(call: LoggedCall, byDefault: boolean): void {
  const { pre, level = "info" } = call.site;
  if (pre !== undefined || byDefault) logIf(call, level, pre ?? "<<< {fn} ({args}) enter <<<");
}

function logReturn(call: LoggedCall, value: unknown): void {
  const { post, level = "info", when } = call.site;
  if (!endsNow(call)) return;
  call.ret = value;
  if (post !== undefined || hasNoMessage(call.site)) {
    logIf(call, level, post ?? ">>> {fn} return {ret:?} in {elapsed} >>>", when, value);
  }
  forgetSecrets(call);
}

function logThrow(call: LoggedCall, error: unknown): void {
  if (!endsNow(call)) return;
  const { pre, post, onError, level, when } = call.site;
  call.err = error;
  if (pre !== undefined || post !== undefined) {
    if (onError !== undefined) logIf(call, "error", onError);
  } else if (onError !== undefined) {
    logIf(call, level ?? "error", onError, when, error);
  } else {
    logIf(call, level ?? "info", ">>> {fn} threw {err:?} in {elapsed} >>>");
  }
  forgetSecrets(call);
}

/** A condition that gives a promise logs later, and must then look at the arguments again. */
function forgetSecrets(call: LoggedCall): void {
  closeFrame(call.frame);
  call.frame = frameLike(undefined);
  call.noted = false;
}

// A followed promise still settles when a `finally` has ended the call in another way.
function endsNow(call: LoggedCall): boolean {
  if (call.exited) return false;
  call.elapsed = now() - call.started;
  return (call.exited = true);
}

function logIf(
  call: LoggedCall,
  level: Level,
  template: string,
  when?: LogfnSite["when"],
  value?: unknown,
): void {
  const { site } = call;
  if (!isLevelOn(site, level)) return;
  let verdict: unknown = true;
  try {
    if (when) verdict = when(value);
  } catch (error) {
    return complainOfCondition(site, error);
  }
  if (!verdict) return;
  findWrapper(call);
  if (!isPlainPromise(verdict)) return writeLog(call, level, renderMessage(template, call));
  verdict.then(
    (late) => late && quietly(() => logIf(call, level, template), undefined, undefined),
    (error) => quietly(complainOfCondition, site, error),
  );
}

function isLevelOn({ logger }: LogfnSite, level: Level): boolean {
  if (logger) return loggerWants(logger, level);
  const threshold = sharedState().settings.level;
  return threshold === undefined || levelNames().indexOf(level) >= levelNames().indexOf(threshold);
}

function writeLog({ site, origin }: LoggedCall, level: Level, text: string): void {
  if (usesLogger(site)) sendToLogger(site, level, text, origin);
  else if (sharedState().events) writeLine(logEvent(site, level, text));
  else writeLine("[" + level.toUpperCase() + "] " + text);
}

function complainOfCondition(site: LogfnSite, error: unknown): void {
  if (complainedOfCondition) return;
  complainedOfCondition = true;
  complain(
    `the --if of ${site.name} threw ${printThrown({ err: error }, newPrinter(site))}, which counts as false`,
  );
}
