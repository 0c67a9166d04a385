// A test of node:test is an AsyncResource, of a class that Node does not export.
import { AsyncResource } from "node:async_hooks";
import type { Attempt, Tracker } from "../tracker.ts";
import { softly, surround, watchInstances } from "../watch.ts";

interface Test {
  name: string;
  parent: Test | null;
  passed: boolean;
  skipped: boolean;
  isTodo: boolean;
  loc?: { file?: string };
  hookType?: string;
  subtests: Test[];
  error?: unknown;
}

export function followNodeTest(tracker: Tracker): void {
  let isFound = false;
  watchInstances<Test>(AsyncResource.prototype, "subtests", (test) => {
    if (isFound) return;
    let prototype = Object.getPrototypeOf(test) as object;
    while (prototype.constructor.name !== "Test") prototype = Object.getPrototypeOf(prototype);
    isFound = Object.hasOwn(prototype, "postRun");
    if (isFound) follow(tracker, prototype);
  });
}

function follow(tracker: Tracker, prototype: object): void {
  const { context } = tracker;
  // Suites, hooks and the files of `node --test` are of subclasses.
  const begin = (test: Test): Attempt | undefined =>
    Object.getPrototypeOf(test) === prototype && test.parent
      ? tracker.begin(test, nameOf(test), test.loc?.file)
      : undefined;

  surround<Test>(prototype, "run", (test, proceed) => {
    const attempt = softly(() => begin(test));
    return attempt ? context.run(attempt, proceed) : proceed();
  });
  // It goes back to the context in which the test or hook was declared.
  surround<Test>(prototype, "runInAsyncScope", (_, proceed, args) => {
    const attempt = context.getStore() ?? null;
    const body = args[0] as (...args: unknown[]) => unknown;
    args[0] = function (this: unknown, ...given: unknown[]) {
      return context.run(attempt, () => Reflect.apply(body, this, given));
    };
    return proceed();
  });
  surround<Test>(prototype, "postRun", (test, proceed) => {
    softly(() => {
      if (test.error && /^(?:before|after)$/.test(test.hookType ?? "")) {
        tracker.blame("a hook", test.loc?.file);
      }
      const isExcused = test.skipped || test.isTodo;
      const hasPassed = test.passed && !hasFailedSubtest(test);
      tracker.end(test, isExcused ? "skipped" : hasPassed ? "passed" : "failed");
    });
    // It starts the next test or suite.
    return context.run(null, proceed);
  });
}

function hasFailedSubtest({ subtests }: Test): boolean {
  return subtests.some(({ passed, isTodo }) => !passed && !isTodo);
}

function nameOf({ parent, name }: Test): string {
  return parent?.parent ? `${nameOf(parent)} > ${name}` : name;
}
