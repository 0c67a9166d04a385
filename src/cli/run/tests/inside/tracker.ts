import { AsyncLocalStorage } from "node:async_hooks";
import path from "node:path";
import { setInterval } from "node:timers";
import { fileURLToPath } from "node:url";
import { now } from "../../../../runtime/core/clock.ts";
import type { State, TestLines } from "../../../../runtime/core/shared.ts";
import type { Entry, Verdict } from "../protocol.ts";
import { eventLine, newWriter, writeEvent } from "./events.ts";
import { Held } from "./held.ts";
import type { Keeper } from "./keeper.ts";
import { softly, surround } from "./watch.ts";

const TEST_LINES = 10_000;
const OUTSIDE_LINES = 1000;
/** What is held for longer goes to the disk, in case the process is killed from outside. */
const SAVE_MS = 1000;
const LINES_BETWEEN_LOOKS_AT_THE_CLOCK = 4096;

/** One run of a test, or what happens outside of tests. */
export interface Attempt extends TestLines {
  id: number;
  /** The `id` of the test's first attempt. */
  first: number;
  name: string;
  file?: string;
  held?: Held;
  unsavedSince?: number;
}

/** Knows which test is running in this thread. The files in runners/ tell it. */
export class Tracker {
  /** The running attempts, by the runner's own object for the test. */
  readonly running = new Map<object, Attempt>();
  /** `null` is outside of any test, and nothing is not known. */
  readonly context = new AsyncLocalStorage<Attempt | null>();
  /** A runner's own way to tell whose call this is. It is asked first. */
  finder: (() => Attempt | null | undefined) | undefined;
  /** Called when the thread is done with a test file: at the next, or at its exit. */
  onFileLeft: (() => void) | undefined;
  readonly #root: string;
  readonly #keeper: Keeper | undefined;
  readonly #firstAttempts = new WeakMap<object, number>();
  /** The latest runtime. Each test file may have its own. */
  #state: State | undefined;
  #writer = newWriter();
  #lastId = 0;
  #lineCount = 0;
  #outside: Attempt;
  #isWatching = false;

  constructor(root: string, keeper: Keeper | undefined) {
    this.#root = root;
    this.#keeper = keeper;
    this.#outside = this.#newOutside();
  }

  link(state: State): void {
    this.#state = state;
    this.#writer = state.writer ??= newWriter();
    state.testOf = () => this.#current();
    this.#watchProcess();
  }

  /** `test` is the same object for each attempt. Gives the attempt that is running, if one is. */
  begin(test: object, name: string, file: string | undefined): Attempt {
    const known = this.running.get(test);
    if (known) return known;
    const id = ++this.#lastId;
    const first = this.#firstAttempts.get(test) ?? id;
    this.#firstAttempts.set(test, first);
    const fields = `,"test":${JSON.stringify(name)},"testId":${id}`;
    const attempt = this.#holding({ id, first, name, file: this.#shown(file), fields }, TEST_LINES);
    this.running.set(test, attempt);
    this.#note(attempt, "running");
    this.#watchProcess();
    return attempt;
  }

  end(test: object, verdict: Verdict): void {
    const attempt = this.running.get(test);
    if (!attempt) return;
    this.running.delete(test);
    if (this.#keeper) {
      if (verdict === "failed") this.#save(attempt);
      this.#note(attempt, verdict);
      attempt.held = undefined;
    } else if (this.#state) {
      softly(() => writeEvent(this.#state!, this.#verdictLine(attempt, verdict)));
    }
  }

  /** Something other than a test failed, so the calls outside of tests are worth showing. */
  blame(name: string, file: string | undefined): void {
    if (this.#outside.held?.lines().length) {
      this.#save(Object.assign(this.#outside, { name, file: this.#shown(file) }), "blamed");
      this.forgetOutside();
    }
  }

  forgetOutside(): void {
    this.#outside.held = undefined;
    this.#outside = this.#newOutside();
  }

  #current(): Attempt {
    const found = this.finder && softly(this.finder);
    // A server that a hook has started works for the test that is running now.
    return found ?? this.context.getStore() ?? this.#onlyRunning() ?? this.#outside;
  }

  #onlyRunning(): Attempt | undefined {
    return this.running.size === 1 ? this.running.values().next().value : undefined;
  }

  #newOutside(): Attempt {
    const id = ++this.#lastId;
    return this.#holding({ id, first: id, name: "", fields: "" }, OUTSIDE_LINES);
  }

  #holding(attempt: Attempt, limit: number): Attempt {
    if (!this.#keeper) return attempt;
    attempt.held = new Held(limit);
    attempt.hold = (line, call) => {
      if (!attempt.held) return;
      attempt.held.add(line, call);
      attempt.unsavedSince ??= now();
      // No timer fires in an endless loop.
      if (++this.#lineCount % LINES_BETWEEN_LOOKS_AT_THE_CLOCK === 0) this.#saveOlderThan(SAVE_MS);
    };
    return attempt;
  }

  #watchProcess(): void {
    if (this.#isWatching) return;
    this.#isWatching = true;
    process.on("exit", (code) => softly(() => this.#exit(code)));
    if (!this.#keeper) return;
    setInterval(() => this.#saveOlderThan(SAVE_MS / 2), SAVE_MS / 2).unref();
    // Every copy of `process.kill` calls `_kill`.
    for (const name of ["_kill", "abort"]) {
      surround(process, name, (_, proceed, [pid = 0, signal]) => {
        if (signal !== 0 && (pid === process.pid || Number(pid) <= 0)) this.#saveOlderThan(0);
        return proceed();
      });
    }
  }

  #exit(code: number): void {
    for (const test of [...this.running.keys()]) this.end(test, "failed");
    this.onFileLeft?.();
    if (!this.#outside.held?.lines().length) return;
    this.#save(this.#outside, code || process.exitCode ? "crashed" : "outside");
  }

  #saveOlderThan(age: number): void {
    for (const attempt of [...this.running.values(), this.#outside]) {
      if (attempt.unsavedSince === undefined || now() - attempt.unsavedSince < age) continue;
      this.#save(attempt, attempt === this.#outside ? "outside" : undefined);
    }
  }

  #save(attempt: Attempt, state?: Entry["state"]): void {
    const lines = attempt.held!.lines();
    // Jest 29 retries a concurrent test without running it again.
    if (lines.length === 0 && attempt.first !== attempt.id) return;
    const { dropped } = attempt.held!;
    if (dropped > 0) lines.push(eventLine(this.#writer, { event: "dropped", lines: dropped }));
    if (attempt.fields) lines.push(this.#verdictLine(attempt, "failed"));
    this.#keeper!.save(attempt.first, lines);
    attempt.unsavedSince = undefined;
    if (state) this.#note(attempt, state);
  }

  #note(attempt: Attempt, state: Entry["state"]): void {
    if (!this.#keeper) return;
    const event = state === "running" ? this.#verdictLine(attempt, "failed") : undefined;
    const name = attempt.name || `process ${process.pid}`;
    const file = attempt.name ? attempt.file : this.#shown(process.argv[1]);
    this.#keeper.note(attempt.first, { state, name, file, event });
  }

  #verdictLine({ id, first, name, file }: Attempt, verdict: Verdict): string {
    const retryOf = first === id ? undefined : first;
    return eventLine(this.#writer, {
      event: "test",
      test: name,
      testId: id,
      verdict,
      file,
      retryOf,
    });
  }

  #shown(file: string | undefined): string | undefined {
    if (typeof file !== "string") return undefined;
    const absolute = file.startsWith("file:") ? fileURLToPath(file) : file;
    return path.relative(this.#root, absolute).replaceAll(path.sep, "/");
  }
}
