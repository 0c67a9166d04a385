/* eslint-disable no-var -- see index.ts */
import { escapeControls } from "./escape.ts";
import { nameFilter } from "./names.ts";
import type { Settings } from "./settings.ts";
import { sharedState } from "./state.ts";

interface Selection {
  settings: Settings;
  accepts: (name: string) => boolean;
  labels: Map<string, string | null>;
}

var selection: Selection | undefined;

/** The name as it prints, or `null` when the filter leaves the function out. */
export function labelOf(name: string): string | null {
  const { settings } = sharedState();
  if (selection === undefined || selection.settings !== settings) {
    selection = { settings, accepts: nameFilter(settings.filter ?? ""), labels: new Map() };
  }
  let label = selection.labels.get(name);
  if (label === undefined) {
    label = selection.accepts(name) ? escapeControls(name) : null;
    selection.labels.set(name, label);
  }
  return label;
}
