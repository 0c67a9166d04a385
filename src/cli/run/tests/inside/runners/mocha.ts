// mocha's Runner is an EventEmitter, and runs one test at a time.
import { EventEmitter } from "node:events";
import type { Verdict } from "../../protocol.ts";
import type { Tracker } from "../tracker.ts";
import { softly, watchInstances } from "../watch.ts";

interface Runnable {
  title: string;
  file?: string;
  fullTitle(): string;
  /** A retry is a copy, and this gives the first. */
  retriedTest?(): Runnable | undefined;
}

export function followMocha(tracker: Tracker): void {
  watchInstances<EventEmitter>(EventEmitter.prototype, "_defaultGrep", (runner) => {
    // With --parallel, a subclass in the main process repeats what the workers tell it.
    if (!runner.constructor.name.startsWith("Parallel")) follow(tracker, runner);
  });
}

function follow(tracker: Tracker, runner: EventEmitter): void {
  let running: Runnable | undefined;
  let verdict: Verdict;
  const on = (event: string, listener: (runnable: Runnable) => void): void =>
    void runner.on(event, (runnable: Runnable) => softly(() => listener(runnable)));

  // Not at "test end", which comes before the `afterEach` hooks.
  function finish(): void {
    if (running) tracker.end(running, verdict);
    running = undefined;
    tracker.context.enterWith(null);
  }
  for (const event of ["suite", "suite end", "end"]) on(event, finish);
  on("hook", ({ title }) => {
    if (!/^"(?:before|after) each"/.test(title)) finish();
  });
  on("test", (test) => {
    finish();
    running = test.retriedTest?.() ?? test;
    verdict = "skipped";
    tracker.context.enterWith(tracker.begin(running, test.fullTitle(), test.file));
  });
  on("pass", () => (verdict = "passed"));
  on("retry", () => (verdict = "failed"));
  on("fail", (runnable) => {
    if (running) verdict = "failed";
    else tracker.blame(runnable.fullTitle(), runnable.file);
  });
}
