import type { Totals, TracedCall, TracedTest } from "./call.ts";
import {
  type EnterEvent,
  type ExitEvent,
  isCount,
  isText,
  type LogEvent,
  type TestEvent,
  type TraceEvent,
} from "./events.ts";

/** Makes one kind of report as the trace streams by. */
export interface Follower {
  /** Gets the object that `add` will get, before its end and outcome are known. */
  enter?(call: TracedCall): void;
  /** Gets each call when it ends, so mostly before its parent, and the unfinished ones last. */
  add(call: TracedCall): void;
  /** `parent` is the `index` of the call that logged it, or -1. */
  log?(event: LogEvent, process: string, parent: number): void;
  /** Gets each test when its verdict is known. Calls that it led to may still follow. */
  test?(test: TracedTest): void;
  finish(totals: Totals): void;
}

interface Writer {
  label: string;
  latest: number;
  open: Map<number, TracedCall>;
  /** By id. Kept for calls that have ended too, since a timer's call comes after its parent's end. */
  indexes: number[];
  /** By id, or else by name. */
  tests: Map<number | string, TracedTest>;
  /** The latest retry, by the id of the first attempt. */
  retries: Map<number, TracedTest>;
}

/** Puts calls together from their events, and holds only those that are still open. */
export class Assembler {
  readonly totals: Totals = {
    calls: 0,
    unreadLines: 0,
    processes: 0,
    logLines: 0,
    droppedLines: 0,
  };
  readonly #followers: readonly Follower[];
  readonly #writers = new Map<string, Writer>();
  readonly #labelUses = new Map<string, number>();
  #tests = 0;

  constructor(followers: readonly Follower[]) {
    this.#followers = followers;
  }

  take(event: TraceEvent): void {
    const writer = this.#writers.get(event.writer) ?? this.#addWriter(event.writer);
    // Whatever a file says, no time may come out negative.
    writer.latest = Math.max(writer.latest, event.time);
    if (event.event === "enter") {
      this.#enter(writer, event);
    } else if (event.event === "log") {
      this.totals.logLines++;
      const parent = isCount(event.parent) ? (writer.indexes[event.parent] ?? -1) : -1;
      for (const follower of this.#followers) follower.log?.(event, writer.label, parent);
    } else if (event.event === "test") {
      this.#judge(writer, event);
    } else if (event.event === "dropped") {
      this.totals.droppedLines += event.lines;
    } else {
      this.#exit(writer, event);
    }
  }

  /** Ends the calls that never exited, innermost first. */
  endOpenCalls(): void {
    for (const writer of this.#writers.values()) {
      for (const call of [...writer.open.values()].reverse()) this.#end(writer, call, call.outcome);
      writer.open.clear();
    }
  }

  #enter(writer: Writer, event: EnterEvent): void {
    const { id, parent, name, args, kind, file, line, test } = event;
    if (writer.indexes[id] !== undefined) return void this.totals.unreadLines++;
    const call: TracedCall = {
      index: this.totals.calls++,
      parent: writer.indexes[parent] ?? -1,
      process: writer.label,
      name,
      file: isText(file) ? file : undefined,
      line: isCount(line) ? line : undefined,
      test: isText(test) ? this.#testOf(writer, test, event.testId) : undefined,
      start: writer.latest,
      end: writer.latest,
      args,
      result: "",
      // A component that throws or suspends reports no exit, and has not hung.
      outcome: kind === "render" ? "entered" : "unfinished",
      generator: kind === "generator",
    };
    writer.indexes[id] = call.index;
    for (const follower of this.#followers) follower.enter?.(call);
    if (kind === "entry-only") this.#end(writer, call, "entered");
    else writer.open.set(id, call);
  }

  #exit(writer: Writer, event: ExitEvent): void {
    // Its entry was dropped or torn, but its error may be the one that is looked for.
    if (writer.indexes[event.id] === undefined) {
      this.#enter(writer, { ...event, event: "enter", parent: -1, args: "…", kind: undefined });
    }
    const call = writer.open.get(event.id);
    if (!call) return void this.totals.unreadLines++;
    writer.open.delete(event.id);
    call.result = event.value;
    if (typeof event.changed === "string") call.changed = event.changed;
    this.#end(writer, call, event.event === "throw" ? "threw" : "returned");
  }

  #end(writer: Writer, call: TracedCall, outcome: TracedCall["outcome"]): void {
    if (outcome !== "entered") call.end = writer.latest;
    call.outcome = outcome;
    for (const follower of this.#followers) follower.add(call);
  }

  #testOf(writer: Writer, name: string, id: unknown): TracedTest {
    const key = isCount(id) ? id : name;
    let test = writer.tests.get(key);
    if (!test) writer.tests.set(key, (test = { index: this.#tests++, name }));
    return test;
  }

  #judge(writer: Writer, { test: name, testId, retryOf, file, verdict }: TestEvent): void {
    const test = this.#testOf(writer, name, testId);
    if (isCount(retryOf)) {
      const earlier = writer.retries.get(retryOf) ?? writer.tests.get(retryOf);
      if (earlier) earlier.wasRetried = true;
      writer.retries.set(retryOf, test);
    }
    if (isText(file)) test.file = file;
    test.verdict = verdict === "passed" || verdict === "failed" ? verdict : "skipped";
    for (const follower of this.#followers) follower.test?.(test);
  }

  #addWriter(id: string): Writer {
    const [, pid = "?", thread = "0"] = /^(\d+)\.(\d+)\./.exec(id) ?? [];
    const inBrowser = /^(?:page|worker)-\d+(?=\.)/.exec(id)?.[0].replace("-", " ");
    const name = inBrowser ?? (thread === "0" ? `pid ${pid}` : `pid ${pid}, thread ${thread}`);
    const uses = (this.#labelUses.get(name) ?? 0) + 1;
    this.#labelUses.set(name, uses);
    const label = uses === 1 ? name : `${name} (${uses})`;
    const writer: Writer = {
      label,
      latest: 0,
      open: new Map(),
      indexes: [],
      tests: new Map(),
      retries: new Map(),
    };
    this.#writers.set(id, writer);
    this.totals.processes++;
    return writer;
  }
}
