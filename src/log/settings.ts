// Checks what callers set, so that a mistake is an error at set-up and not a missing line later.
import { constants } from "node:os";
import { inspect } from "node:util";
import { THRESHOLDS } from "./record.ts";

export type Signal = `SIG${string}`;

export interface Rule {
  expected: string;
  accepts(value: unknown): boolean;
}

const BYTES = { K: 2 ** 10, M: 2 ** 20, G: 2 ** 30 };
const MILLISECONDS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export const rule = (expected: string, accepts: Rule["accepts"]): Rule => ({ expected, accepts });

export const oneOf = (choices: readonly unknown[]): Rule =>
  rule(`one of ${choices.join(", ")}`, (value) => choices.includes(value));

export const wholeNumber = (least: number, most = 2 ** 31 - 1): Rule =>
  rule(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  );

export const BOOLEAN = oneOf([true, false]);
export const THRESHOLD = oneOf(THRESHOLDS);
export const TEXT = rule("a non-empty string", (value) => typeof value === "string" && !!value);
export const FUNCTION = rule("a function", (value) => typeof value === "function");
export const OBJECT = rule(
  "an object",
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
);
export const SIZE = rule('bytes, or a size such as "10M"', (value) => bytesOf(value) >= 1);
export const AGE = rule('milliseconds, or an age such as "1d"', (value) => durationOf(value) >= 1);
export const SIGNAL = rule(
  'a signal that can be caught, such as "SIGHUP"',
  (value) => Object.hasOwn(constants.signals, String(value)) && !/KILL|STOP/.test(String(value)),
);

export function bytesOf(value: unknown): number {
  return amountOf(value, BYTES);
}

export function durationOf(value: unknown): number {
  return amountOf(value, MILLISECONDS);
}

function amountOf(value: unknown, units: Record<string, number>): number {
  if (typeof value !== "string") return typeof value === "number" ? value : NaN;
  return Number(value.slice(0, -1)) * units[value.slice(-1)];
}

export function check(what: string, value: unknown, { accepts, expected }: Rule): void {
  if (accepts(value)) return;
  throw new TypeError(`fnwrap/log: ${what} must be ${expected}, not ${inspect(value)}`);
}

/** `jsonFormat` in place of `jsonFormat()` is a function too, and would be given each record. */
export function checkCalled(value: unknown, makers: Record<string, unknown>): void {
  const name = Object.keys(makers).find((key) => makers[key] === value);
  if (name) throw new TypeError(`fnwrap/log: ${name} must be called, as in ${name}(...)`);
}

export function checkOptions(owner: string, options: object, rules: Record<string, Rule>): void {
  check(`the options of ${owner}`, options, OBJECT);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules).join(", ");
      throw new TypeError(`fnwrap/log: ${owner} has no option "${name}". It has ${known}`);
    }
    if (value !== undefined) check(`"${name}" of ${owner}`, value, rules[name]);
  }
}
