// Up to version 16, tap gives each test an AsyncResource, in whose scope the test runs.
import { AsyncResource } from "node:async_hooks";
import type { Attempt, Tracker } from "../tracker.ts";
import { softly, surround, watchInstances } from "../watch.ts";

interface Test {
  name: string;
  parent: Test | null;
  options: { skip?: unknown; todo?: unknown };
  passing(): boolean;
}

export function followTap(tracker: Tracker): void {
  const { context } = tracker;
  const begin = (test: Test): Attempt | undefined =>
    softly(() => tracker.begin(test, nameOf(test), process.argv[1]));
  const inside = (test: Test, proceed: () => unknown): unknown =>
    context.run(tracker.running.get(test) ?? null, proceed);

  watchInstances<{ test: Test }>(AsyncResource.prototype, "test", (resource) => {
    const { test } = resource;
    if (resource.constructor.name !== "TapWrap") return;
    surround(test, "runBeforeEach", (_, proceed, [child]) => {
      if (isPlain(child as Test)) begin(child as Test);
      return inside(child as Test, proceed);
    });
    if (!isPlain(test)) return;
    surround(test, "main", (_, proceed, args) => {
      const done = args[0] as () => unknown;
      args[0] = () => {
        softly(() => {
          const isExcused = test.options.skip || test.options.todo;
          tracker.end(test, isExcused ? "skipped" : test.passing() ? "passed" : "failed");
        });
        return context.run(null, done);
      };
      return inside(test, proceed);
    });
  });
}

/** The root and the child processes are of other classes. */
function isPlain(test: Test): boolean {
  return test.constructor.name === "Test";
}

function nameOf({ parent, name }: Test): string {
  return parent?.parent ? `${nameOf(parent)} > ${name}` : name;
}
