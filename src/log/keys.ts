import { AsyncLocalStorage } from "node:async_hooks";
import { isError } from "./formats/values.ts";
import { type Keys, NO_KEYS } from "./record.ts";
import { check, OBJECT } from "./settings.ts";

const storage = new AsyncLocalStorage<Keys>();

/** Adds keys to every record made inside `work`, also after an `await` or in a timer. */
export function withKeys<T>(keys: object, work: () => T): T {
  check("the keys of withKeys", keys, OBJECT);
  return storage.run({ ...storage.getStore(), ...keys }, work);
}

/** A copy, as a sink may keep the record. The call's keys win, then the logger's. */
export function keysFor(bound: Keys, given: unknown): Keys {
  const request = storage.getStore();
  if (given === undefined && request === undefined) return bound;
  try {
    return { ...request, ...bound, ...asKeys(given) };
  } catch {
    return { ...request, ...bound, keys: "[unreadable]" };
  }
}

function asKeys(given: unknown): object {
  if (given === undefined) return NO_KEYS;
  if (isError(given)) return { error: given };
  // A date, a map or a buffer has no keys worth spreading.
  return Object.prototype.toString.call(given) === "[object Object]" ? given! : { value: given };
}
