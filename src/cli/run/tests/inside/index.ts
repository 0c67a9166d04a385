// Built as dist/tests.cjs, which each thread of the command loads once: by the preload, so that it
// sees the runner start, or else by the first runtime, since a script may replace NODE_OPTIONS.
import path from "node:path";
import type { Settings } from "../../../../runtime/core/settings.ts";
import type { State } from "../../../../runtime/core/shared.ts";
import { OPTIONS_VARIABLE, type TestOptions } from "../protocol.ts";
import { Keeper } from "./keeper.ts";
import { followJest } from "./runners/jest.ts";
import { followMocha } from "./runners/mocha.ts";
import { followNodeTest } from "./runners/node-test.ts";
import { followTap } from "./runners/tap.ts";
import { awaitVitest, followVitest } from "./runners/vitest.ts";
import { Tracker } from "./tracker.ts";
import { softly } from "./watch.ts";

/** Nearly all lines are thrown away unread, and printing large values is most of their cost. */
const VALUE_ROOM = 250;

let tracker: Tracker | undefined;

function install({ root, folder }: TestOptions): Tracker {
  const made = new Tracker(root, folder === undefined ? undefined : new Keeper(folder));
  for (const follow of [followNodeTest, followMocha, followTap, awaitVitest]) {
    softly(() => follow(made));
  }
  return made;
}

/** `global` is the runtime's, which in Jest and in vitest's vm pools is not ours. */
export function link(
  options: TestOptions,
  global: Record<symbol, unknown>,
  configure: (settings: Settings) => void,
): void {
  configure({});
  const state = global[Symbol.for("fnwrap.runtime.v1")] as State;
  if (state.testOf) return;
  const known = (tracker ??= install(options));
  if (options.folder) {
    // The name makes the lines events. Nothing is written to it.
    configure({ out: path.join(options.folder, "held.jsonl") });
    state.valueRoom = VALUE_ROOM;
  }
  known.finder = undefined;
  softly(() => followJest(known, global));
  softly(() => followVitest(known, global));
  known.link(state);
}

softly(() => {
  const options = process.env[OPTIONS_VARIABLE];
  if (options) tracker = install(JSON.parse(options) as TestOptions);
});
