// Sends the lines of a page or worker to `fnwrap run --browser`. Users' compilers build this, so it
// too has no syntax that needs a helper: no spread, class, `async` or `for…of` but over arrays.
import type { Settings } from "../../runtime/core/settings.ts";
import type { State } from "../../runtime/core/shared.ts";
import type { BrowserOptions } from "./protocol.ts";
import { kindOfScope } from "./scope.ts";
import { newSender } from "./sender.ts";

type RunState = State & { browserRun?: number };

export function start(configure: (settings: Settings) => void, options: BrowserOptions): void {
  const kind = kindOfScope();
  if (!kind) return;
  configure({});
  const state = (globalThis as Record<symbol, RunState>)[Symbol.for("fnwrap.runtime.v1")];
  // A page may load several runtimes.
  if ((state.browserRun ?? 0) >= options.started) return;
  state.browserRun = options.started;

  const sender = newSender(options.url, kind, (work) => {
    const { silent } = state;
    state.silent = true;
    try {
      work();
    } finally {
      state.silent = silent;
    }
  });
  // `configure` sets this from the name of a file, and a page has none.
  Object.defineProperty(state, "events", {
    configurable: true,
    get: () => options.events && state.settings.out === sender.take && !sender.hasFailed(),
    set() {},
  });
  // As variables would, these give way to the application's own `configure`.
  const settings: Settings = Object.assign({ out: sender.take }, options.settings);
  const reset: Record<string, undefined> = {};
  for (const name of Object.keys(settings) as Array<keyof Settings>) {
    if (state.settings[name] === state.environment[name]) reset[name] = undefined;
  }
  state.environment = settings;
  configure(reset);
}
