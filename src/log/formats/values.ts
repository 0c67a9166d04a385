import { inspect, types } from "node:util";
import type { Keys } from "../record.ts";
import { escapeJson } from "./escape.ts";

const UNREADABLE = "[unreadable]";
/** Objects that refer to each other, as sockets do, can be reached by endlessly many paths. */
const MOST_REPEATS = 10_000;

export function isError(value: unknown): value is Error {
  return types.isNativeError(value) || value instanceof Error;
}

/** Any value as a message. An error comes with its stack, properties and cause. */
export function textOf(value: unknown): string {
  try {
    return typeof value === "string" ? value : inspect(value, { breakLength: Infinity, depth: 4 });
  } catch {
    return UNREADABLE;
  }
}

/** A JSON object, or "" for no keys. One bad value does not cost the others. */
export function keysAsJson(keys: Keys): string {
  let json = "";
  for (const name of Object.keys(keys)) {
    const value = valueAsJson(keys, name);
    if (value !== undefined) json += `${json ? "," : "{"}${JSON.stringify(name)}:${value}`;
  }
  return json && escapeJson(`${json}}`);
}

function valueAsJson(keys: Keys, name: string): string | undefined {
  try {
    const value = keys[name];
    if (typeof value === "string" || Number.isFinite(value)) return JSON.stringify(value);
    return JSON.stringify(value, replacer());
  } catch {
    return `"${UNREADABLE}"`;
  }
}

/** Covers what JSON would refuse, or would write as `{}` or `null`. */
function replacer(): (this: unknown, name: string, value: unknown) => unknown {
  const parents: { given: object; shown: object }[] = [];
  const seen = new Set<object>();
  let repeats = 0;
  return function (_, given) {
    if (typeof given === "bigint" || typeof given === "symbol") return String(given);
    if (typeof given === "number" && !Number.isFinite(given)) return String(given);
    if (typeof given !== "object" || given === null) return given;
    if (types.isRegExp(given)) return String(given);
    while (parents.length > 0 && parents.at(-1)!.shown !== this) parents.pop();
    if (parents.some((parent) => parent.given === given)) return "[circular]";
    if (seen.has(given) && ++repeats > MOST_REPEATS) return "[repeated]";
    seen.add(given);
    const shown = plainForm(given);
    parents.push({ given, shown });
    return shown;
  };
}

function plainForm(value: object): object {
  if (types.isMap(value) || types.isSet(value)) return [...value];
  if (!isError(value)) return value;
  const { name, message, stack, cause, errors } = value as AggregateError;
  return Object.assign({ name, message, stack, cause, errors }, { ...value });
}
