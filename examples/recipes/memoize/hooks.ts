import type { Wrapper } from "fnwrap";

const results = new Map<string, number>();

/** For functions from JSON values to a number. A call that throws is not remembered. */
export const memoize: Wrapper<number, string> = {
  before(call) {
    const key = JSON.stringify([call.file, call.name, call.args]);
    const known = results.get(key);
    return known === undefined ? key : call.return(known);
  },
  after(result, key) {
    results.set(key, result);
  },
};
