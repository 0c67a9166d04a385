// vitest 3 to 5 assign each task to `__vitest_worker__.current` as it starts, and its suite after.
import { createHook } from "node:async_hooks";
import type { Attempt, Tracker } from "../tracker.ts";
import { softly, watchProperty } from "../watch.ts";

interface Task {
  type: string;
  name: string;
  suite?: Task;
  file?: Task;
  filepath?: string;
  tasks?: Task[];
  concurrent?: boolean;
  result?: { state: string; duration?: number; retryCount?: number; errors?: unknown[] };
}

interface Worker {
  current?: Task;
}

const followed = new WeakSet<Worker>();

const workerOf = (global: object): Worker | undefined =>
  (global as { __vitest_worker__?: Worker }).__vitest_worker__;

/** A worker's state is made anew for each file, and perhaps long before a runtime is loaded. */
export function awaitVitest(tracker: Tracker): void {
  if (!process.env.VITEST) return;
  // A program that a test starts has the variable too, and would never stop looking.
  let looksLeft = 100_000;
  const hook = createHook({
    init() {
      const worker = workerOf(globalThis);
      const isNew = worker !== undefined && !followed.has(worker);
      if (isNew || --looksLeft === 0) hook.disable();
      if (isNew) softly(() => followVitest(tracker, globalThis));
    },
  }).enable();
}

export function followVitest(tracker: Tracker, global: object): void {
  const worker = workerOf(global);
  if (!worker || followed.has(worker)) return;
  followed.add(worker);
  let file = worker.current?.file;

  watchProperty(worker, "current", (task) => {
    for (const test of [...tracker.running.keys()] as Task[]) endIfOver(tracker, test);
    if (task?.type === "test") {
      // Only past an `await` does a context not leak to the suite, and so to its `afterAll`.
      watchProperty(task, "result", () => started(tracker, task));
    } else if (file && task?.file !== file) {
      leave(tracker, file);
    }
    file = task?.file;
    if (!task && global === globalThis) awaitVitest(tracker);
  });
  // The runtime was first imported by a test. Which of several concurrent ones is not known.
  const { current } = worker;
  if (current?.type === "test" && !current.concurrent) started(tracker, current, false);
}

function started(tracker: Tracker, test: Task, isInside = true): void {
  const { result } = test;
  if (result?.state !== "run") return endIfOver(tracker, test);
  const begin = (): Attempt => tracker.begin(test, nameOf(test), test.file?.filepath);
  const attempt = begin();
  if (isInside) tracker.context.enterWith(attempt);
  watchProperty(result, "retryCount", () => {
    tracker.end(test, "failed");
    tracker.context.enterWith(begin());
  });
}

function endIfOver(tracker: Tracker, test: Task): void {
  const { state, duration } = test.result ?? {};
  if (state === "skip") tracker.end(test, "skipped");
  else if (duration !== undefined) tracker.end(test, state === "pass" ? "passed" : "failed");
}

function leave(tracker: Tracker, file: Task): void {
  if (hasOwnErrors(file)) tracker.blame("a hook or an import", file.filepath);
  else tracker.forgetOutside();
}

function hasOwnErrors({ tasks, result }: Task): boolean {
  return tasks !== undefined && (Boolean(result?.errors?.length) || tasks.some(hasOwnErrors));
}

function nameOf({ suite, name }: Task): string {
  return suite && suite.filepath === undefined ? `${nameOf(suite)} > ${name}` : name;
}
