import { sharedState } from "../core/state.ts";
import { deliverLine } from "./destination.ts";
import { holdLine } from "./held-lines.ts";
import { startHolding } from "./on-error.ts";

export function writeLine(line: string): void {
  const state = sharedState();
  if (state.settings.mode !== "on-error" || state.held?.releasing) deliverLine(state, line);
  else holdLine((state.held ??= startHolding()), line);
}
