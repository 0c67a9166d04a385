import type { TestLines } from "../core/shared.ts";
import { sharedState } from "../core/state.ts";
import { deliverLine } from "./destination.ts";
import { holdLine } from "./held-lines.ts";
import { startHolding } from "./on-error.ts";

export function writeLine(line: string, given?: TestLines, call = 0): void {
  const state = sharedState();
  const hold = state.events && (given ?? state.testOf?.())?.hold;
  if (hold) return hold(line, call);
  if (state.settings.mode !== "on-error" || state.held?.releasing) deliverLine(state, line);
  else holdLine((state.held ??= startHolding()), line);
}
