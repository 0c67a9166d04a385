import { setTimeout } from "node:timers/promises";
import type { Decorator } from "fnwrap";

/** For async functions. The wait doubles after each failure, and the last error goes on. */
export function retry(attempts: number): Decorator {
  return async (body, call) => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await body();
      } catch (error) {
        if (attempt >= attempts) throw error;
        console.log(`${call.name}: attempt ${attempt} failed`);
        await setTimeout(5 * 2 ** attempt);
      }
    }
  };
}
