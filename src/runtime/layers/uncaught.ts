import { host } from "../core/host.ts";
import { sharedState } from "../core/state.ts";
import { complain } from "../core/streams.ts";

/**
 * Bun and Deno print an uncaught error from their own record of its frames, not from its `stack`.
 * A monitor does not change how the program dies.
 */
export function showContextWhenUncaught(): void {
  const state = sharedState();
  const { process, Bun, Deno } = host();
  if (state.showingContext || !process || !(Bun || Deno)) return;
  state.showingContext = true;
  process.prependListener("uncaughtExceptionMonitor", (error) => {
    if (process.listenerCount("uncaughtException") > 0) return;
    const written = state.contexts?.get(error as object)?.written ?? "";
    for (const line of written.split("\n").slice(1)) complain(line.trim());
  });
}
