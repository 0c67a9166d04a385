import type { Site } from "./site.ts";
import { sharedState } from "./state.ts";

/** Counts a call for `{count}`. Each of a function's layers counts for itself. */
export function countCall(site: Site, layer: string): number {
  if (site.file === undefined) return 0;
  const { counts } = sharedState();
  const key = `${layer}\n${site.file}\n${site.name}\n${site.nth ?? 0}`;
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}
