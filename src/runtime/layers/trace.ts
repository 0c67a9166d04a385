import { formatDuration, now } from "../core/clock.ts";
import { countCall } from "../core/counts.ts";
import { currentFrame, indentOf, prepareFrames, setFrame } from "../core/depth.ts";
import { waitForEnter } from "../core/descriptors.ts";
import { labelOf } from "../core/selection.ts";
import type { TestLines } from "../core/shared.ts";
import type { Site } from "../core/site.ts";
import { stackBelow } from "../core/stack.ts";
import { quietly, sharedState } from "../core/state.ts";
import { flushOutput } from "../output/destination.ts";
import { enterEvent, exitEvent, placeFields, type CallKind } from "../output/events.ts";
import { writeLine } from "../output/lines.ts";
import { loggerWants, sendToLogger, usesLogger, wrapperOrigin } from "../output/logger.ts";
import { wrapperFile } from "../output/place.ts";
import { renderMessage } from "../values/message.ts";
import { printChanged, type Snapshot, snapshotOf } from "../values/mutations.ts";
import {
  type Facts,
  printAbout,
  printArguments,
  printResult,
  printThrown,
} from "../values/print.ts";
import { addSecrets, closeFrame } from "../values/secret-flow.ts";
import { type Body, receiverOf } from "./body.ts";
import {
  enterBody,
  bodyPromised,
  observeInPlace,
  bodyReturned,
  bodyThrew,
  type Observer,
} from "./observe.ts";
import type { OpenCall } from "./open-call.ts";
import { observeRender, type RenderCall } from "./render.ts";

export interface TraceSite extends Site {
  /** Under `fnwrap run`: the file from the project's root, and the line in it. */
  at?: string;
  line?: number;
  prefixEnter?: string;
  prefixExit?: string;
  /** Replaces what is inside the parentheses. */
  formatEnter?: string;
  /** Replaces what follows `= `. */
  formatExit?: string;
  time?: boolean;
  pause?: boolean;
  /** Ends the exit line with the arguments that changed. */
  mutations?: boolean;
}

interface TracedCall extends Observer, Facts {
  site: TraceSite;
  id: number;
  label: string;
  depth: number;
  started: number;
  exited: boolean;
  origin: unknown;
  test: TestLines | undefined;
  before?: Snapshot;
}

/** Traces a function that is not async. */
export function trace<A, R>(site: string | TraceSite, args: A, body: Body<A, R>): R {
  const call = sharedState().silent ? undefined : enterBody(quietly(enterTrace, site, args));
  if (call === undefined) return body.call(receiverOf(args), args);
  let result: R;
  try {
    result = body.call(receiverOf(args), args);
  } catch (error) {
    throw bodyThrew(call, error);
  }
  return bodyReturned(call, result);
}

/** Traces an async function, which must await the result. */
export function traceAsync<A, R>(site: string | TraceSite, args: A, body: Body<A, R>): R {
  const call = sharedState().silent ? undefined : enterBody(quietly(enterTrace, site, args));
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

/** Traces a function in its own scope. Calls are one level deeper until `end`. */
export function traceStart<A>(site: string | TraceSite, args: A): OpenCall<A> {
  return observeInPlace(quietly(enterTrace, site, args), args);
}

/** Traces a generator. Calls inside it keep the depth of whoever resumed it. */
export function traceGenerator<A>(site: string | TraceSite, args: A): OpenCall<A> {
  return observeInPlace(quietly(enterGenerator, site, args), args);
}

/** Prints only the entry line. */
export function traceEntry(site: string | TraceSite, args: unknown): void {
  quietly(enterOnly, site, args);
}

/** Traces a component or a hook, until its result is assigned. */
export function traceHandle<R = unknown>(site: string | TraceSite, args?: unknown): RenderCall<R> {
  return observeRender((given, top) => enterRender(site, given, top, false), args, traceHandle);
}

/** The same for an async function. */
export function traceAsyncHandle<R = unknown>(
  site: string | TraceSite,
  args?: unknown,
): RenderCall<R | PromiseLike<R>> {
  return observeRender((given, top) => enterRender(site, given, top, true), args, traceAsyncHandle);
}

/** An earlier name. */
export function traceRender<R = unknown>(site: string | TraceSite, args?: unknown): RenderCall<R> {
  return observeRender((given, top) => enterRender(site, given, top, false), args, traceRender);
}

/** An earlier name. */
export function traceAsyncRender<R = unknown>(
  site: string | TraceSite,
  args?: unknown,
): RenderCall<R | PromiseLike<R>> {
  return observeRender((given, top) => enterRender(site, given, top, true), args, traceAsyncRender);
}

function enterRender(
  site: string | TraceSite,
  args: unknown,
  top: (...args: never[]) => unknown,
  resumes: boolean,
): TracedCall | undefined {
  setFrame(currentFrame(top));
  const call = enterTrace(site, args, "render");
  if (call) {
    // The caller's line tells unnamed functions apart, but is gone after an `await`.
    call.frame.render = { lines: stackBelow(top, resumes ? 1 : 2), resumes, outer: call.outer };
    setFrame(call.frame);
  }
  return call;
}

function enterGenerator(site: string | TraceSite, args: unknown): TracedCall | undefined {
  const call = enterTrace(site, args, "generator");
  if (call) call.inner = undefined;
  return call;
}

function enterOnly(site: string | TraceSite, args: unknown): void {
  enterTrace(site, args, "entry-only");
}

function enterTrace(
  given: string | TraceSite,
  args: unknown,
  kind?: CallKind,
): TracedCall | undefined {
  const label = labelOf(typeof given === "string" ? given : given.name);
  if (label === null) return undefined;
  const site: TraceSite = typeof given === "string" ? { name: given } : given;
  const count = countCall(site, "trace");
  const outer = currentFrame();
  const depth = outer === undefined ? 0 : outer.depth;
  const state = sharedState();
  if (depth >= (state.settings.depth ?? Infinity)) return undefined;
  if (site.logger && !loggerWants(site.logger, "info")) return undefined;

  prepareFrames();
  const parent = outer === undefined ? 0 : outer.id;
  const id = ++state.lastId;
  const frame = {
    depth: depth + 1,
    id: usesLogger(site) ? parent : id,
    secrets: outer?.secrets,
    open: true,
  };
  const call: TracedCall = {
    site,
    outer,
    inner: frame,
    frame,
    noted: false,
    onReturn: traceReturn,
    onThrow: traceThrow,
    args: args as object,
    count,
    elapsed: 0,
    ret: undefined,
    err: undefined,
    id,
    label,
    depth,
    started: 0,
    exited: false,
    origin: site.logger ? wrapperOrigin(site, 1) : undefined,
    test: state.testOf?.(),
  };
  const shown =
    site.formatEnter === undefined
      ? printAbout(call, printArguments)
      : renderMessage(site.formatEnter, call);
  if (state.events && !usesLogger(site)) {
    const file = site.at ?? wrapperFile(kind === "render" ? 3 : 2);
    const fields = placeFields(file, site.line) + (call.test?.fields ?? "");
    writeLine(enterEvent(id, parent, label, shown, fields, kind), call.test, id);
  } else printTraceLine(call, site.prefixEnter ?? "[+]", "Entering " + label + "(" + shown + ")");
  if (site.mutations && kind !== "entry-only") call.before = snapshotOf(call);
  if (site.pause) pauseTrace();
  if (isTimed(site)) call.started = now();
  return call;
}

function traceReturn(call: TracedCall, value: unknown): void {
  const { site } = call;
  if (isTimed(site)) call.elapsed = now() - call.started;
  call.ret = value;
  const { frame, outer } = call;
  const known = frame.secrets;
  const shown =
    site.formatExit === undefined
      ? printAbout(call, printResult)
      : renderMessage(site.formatExit, call);
  // const token = getToken(); send(token);
  if (frame.secrets !== known && outer?.open) {
    addSecrets(
      outer,
      frame.secrets!.filter((secret) => !known?.includes(secret)),
    );
  }
  printTraceExit(call, false, shown);
}

function traceThrow(call: TracedCall, error: unknown): void {
  if (isTimed(call.site)) call.elapsed = now() - call.started;
  call.err = error;
  printTraceExit(call, true, printAbout(call, printThrown));
}

// Reading the clock twice would be a good part of a plain call's cost.
function isTimed(site: TraceSite): boolean {
  return site.time === true || site.formatExit !== undefined;
}

function printTraceExit(call: TracedCall, threw: boolean, shown: string): void {
  // A followed promise still settles when a `finally` has ended the call in another way.
  if (call.exited) return;
  call.exited = true;
  const { site, label } = call;
  const changed = call.before ? printAbout(call, printChanged) : "";
  closeFrame(call.frame);
  if (sharedState().events && !usesLogger(site)) {
    writeLine(exitEvent(call.id, label, threw, shown, changed), call.test, -call.id);
  } else {
    const outcome = (threw ? " threw " : " = ") + shown + (changed && "; changed " + changed);
    const time = site.time ? " in " + formatDuration(call.elapsed) : "";
    printTraceLine(call, site.prefixExit ?? "[-]", "Exiting " + label + outcome + time);
  }
  if (site.pause) pauseTrace();
}

function printTraceLine({ site, depth, origin }: TracedCall, prefix: string, text: string): void {
  const indent = indentOf(depth);
  let line = prefix === "" ? indent + text : indent + prefix + " " + text;
  if (site.pretty) line = line.replace(/\n/g, "\n" + indent);
  if (usesLogger(site)) sendToLogger(site, "info", line, origin);
  else writeLine(line);
}

function pauseTrace(): void {
  if (sharedState().settings.mode === "on-error") return;
  flushOutput();
  waitForEnter();
}
