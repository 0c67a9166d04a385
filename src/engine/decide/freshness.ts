import { codeIdentity } from "../forms/lead.ts";
import { bindCall } from "../forms/plan.ts";
import { describeBound } from "../forms/runtime-call.ts";
import { type FoundLayer, isCodeLayer, type Layer, surroundsBody } from "../layer.ts";
import type { Fn } from "../survey/fn.ts";
import type { Survey } from "../survey/survey.ts";
import { chooseForm } from "./choose.ts";

/** What a function has of one layer that is wanted. */
export type Match =
  | { state: "missing"; layer: Layer; found?: undefined }
  | { state: "current" | "stale"; layer: Layer; found: FoundLayer };

/** For each of `layers`, the found layer that does its job, and whether that fits the function. */
export function matchLayers({ source }: Survey, fn: Fn, layers: readonly Layer[]): Match[] {
  const around = layers.filter(surroundsBody);
  const form = around.length > 0 ? chooseForm(source, fn, around) : undefined;
  return layers.map((layer) => {
    const { identity, labels } = isCodeLayer(layer)
      ? { identity: codeIdentity(layer), labels: undefined }
      : describeBound(bindCall(source, fn, layer, form));
    const found = fn.layers.find(
      (it) => (it.identity ?? it.call!.describe().identity) === identity,
    );
    if (!found) return { state: "missing", layer };
    return { state: found.call?.describe().labels === labels ? "current" : "stale", layer, found };
  });
}
