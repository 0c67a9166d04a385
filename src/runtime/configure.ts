import { settingNames, unmetExpectation, type Settings } from "./core/settings.ts";
import { applySettings, sharedState } from "./core/state.ts";
import { closeOutput } from "./output/destination.ts";
import { forgetHeldLines } from "./output/held-lines.ts";

/** Changes the given settings for every copy of the runtime in the program. */
export function configure(settings: Settings): void {
  const state = sharedState();
  const next: Record<string, unknown> = {};
  Object.assign(next, state.settings);
  for (const name of Object.keys(settings) as Array<keyof Settings>) {
    if (!settingNames().includes(name)) {
      throw new TypeError(`fnwrap: no setting "${name}"; there are ${settingNames().join(", ")}`);
    }
    const value = settings[name];
    const expected = value === undefined ? undefined : unmetExpectation(name, value);
    if (expected) throw new TypeError(`fnwrap: the setting "${name}" must be ${expected}`);
    next[name] = value ?? state.environment[name];
  }
  if ("out" in settings) closeOutput();
  const wroteEvents = state.events;
  applySettings(state, next);
  if (state.events !== wroteEvents && state.held) forgetHeldLines(state.held);
}
