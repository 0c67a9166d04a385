// Jest 29 and 30 keep the state of jest-circus, and that of `expect`, on the sandbox's global.
import type { Attempt, Tracker } from "../tracker.ts";
import { softly, watchProperty } from "../watch.ts";

interface Block {
  name: string;
  parent?: Block;
  children?: Block[];
}

interface Test extends Block {
  errors: unknown[];
  status?: string | null;
  seenDone?: boolean;
}

interface Circus {
  currentlyRunningTest: Test | null;
  rootDescribeBlock: Block;
  hasStarted: boolean;
  unhandledErrors: unknown[];
}

interface Expect {
  testPath?: string;
  currentConcurrentTestName?: () => string | undefined;
  currentTestIdentity?: () => Test | undefined;
}

type Handler = (event: { name: string; test?: Test; hook?: { type: string } }) => void;

export function followJest(tracker: Tracker, global: Record<symbol, unknown>): void {
  const symbols = Object.getOwnPropertySymbols(global);
  const key = symbols.find(({ description }) => description === "JEST_STATE_SYMBOL");
  const circus = key && (global[key] as Circus | undefined);
  const matchers = (): { state: Expect } =>
    global[Symbol.for("$$jest-matchers-object")] as { state: Expect };
  if (!circus) return;
  tracker.onFileLeft?.();
  tracker.forgetOutside();
  const file = matchers().state.testPath;
  const attempts = new WeakMap<Test, Attempt>();
  const byName = new Map<string, Test>();

  function begin(test: Test): Attempt {
    const attempt = tracker.begin(test, nameOf(test), file);
    attempts.set(test, attempt);
    byName.set(attempt.name, test);
    return attempt;
  }
  const end = (test: Test): void => tracker.end(test, test.errors.length > 0 ? "failed" : "passed");

  const handlers = global[Symbol.for("EVENT_HANDLERS")] as Handler[] | undefined;
  let latest = circus.currentlyRunningTest;
  const sequential = (): Attempt | undefined =>
    tracker.context.getStore() ?? (latest ? attempts.get(latest) : undefined);

  tracker.finder = () => {
    const { currentTestIdentity, currentConcurrentTestName } = matchers().state;
    let test = currentTestIdentity?.();
    if (!test) {
      const name = currentConcurrentTestName?.();
      if (name === undefined) return handlers ? undefined : sequential();
      test = byName.get(name) ?? find(circus.rootDescribeBlock, name);
    }
    // Jest 29 starts concurrent tests long before it tells of them.
    return test && (attempts.get(test) ?? begin(test));
  };
  tracker.onFileLeft = () => {
    if (!circus.hasStarted) tracker.blame("an import", file);
    else if (circus.unhandledErrors.length > 0) tracker.blame("a hook", file);
  };

  const handle: Handler = ({ name, test, hook }) => {
    if (name === "test_started") begin(test!);
    else if (name === "test_done") end(test!);
    else if (name === "hook_failure" && hook!.type.endsWith("All")) tracker.blame("a hook", file);
  };
  if (handlers) {
    handlers.push((event) => softly(() => handle(event)));
  } else {
    watchProperty(circus, "currentlyRunningTest", (test) => {
      if (latest && test === null) end(latest);
      // It has the errors of a `beforeAll` from the start.
      if (test?.errors.length) tracker.blame("a hook", file);
      latest = test;
      if (!test) return;
      const attempt = begin(test);
      // Reset just before the body runs. What it leaves running is then not the next test's.
      watchProperty(test, "seenDone", (seen) => seen || tracker.context.enterWith(attempt));
      // A skipped test starts, but is never done.
      watchProperty(test, "status", (status) => status !== "done" && tracker.end(test, "skipped"));
    });
  }
  if (latest && !latest.status) begin(latest);
}

function nameOf({ parent, name }: Block): string {
  return parent?.parent ? `${nameOf(parent)} ${name}` : name;
}

function find(block: Block, name: string): Test | undefined {
  if (!block.children) return nameOf(block) === name ? (block as Test) : undefined;
  for (const child of block.children) {
    const found = find(child, name);
    if (found) return found;
  }
  return undefined;
}
