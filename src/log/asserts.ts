import { AssertionError } from "node:assert";
import { inspect, isDeepStrictEqual } from "node:util";
import { literalFor } from "../runtime/output/logger.ts";
import type { Callee } from "./location.ts";
import { LOCATE, locateIfWanted } from "./logger.ts";

/** `log`, `console`, or a logger of pino, winston or LogTape. */
export interface AnyLogger {
  info(message: string): unknown;
  error(message: string): unknown;
}

/** Logs an error, then throws an `AssertionError`, unless the condition holds. */
export function logAssert(
  logger: AnyLogger,
  condition: unknown,
  message?: string,
): asserts condition {
  assertTrue(logAssert, logger, condition, message);
}

/** The same for two values, compared as by `assert.deepStrictEqual`. */
export function logAssertEq<T>(logger: AnyLogger, actual: T, expected: T, message?: string): void {
  assertEqual(logAssertEq, logger, actual, expected, message);
}

/** Does nothing when `NODE_ENV` is `production`. */
export function logDebugAssert(logger: AnyLogger, condition: unknown, message?: string): void {
  if (!isProduction()) assertTrue(logDebugAssert, logger, condition, message);
}

/** Does nothing when `NODE_ENV` is `production`. */
export function logDebugAssertEq<T>(
  logger: AnyLogger,
  actual: T,
  expected: T,
  message?: string,
): void {
  if (!isProduction()) assertEqual(logDebugAssertEq, logger, actual, expected, message);
}

/** Logs at `info`, and prints the bare message on stdout. */
export function logPrint(logger: AnyLogger, message: string): void {
  send(logPrint, logger, "info", message);
  console.log(message);
}

/** Logs at `error`, and prints the bare message on stderr. */
export function logPrintError(logger: AnyLogger, message: string): void {
  send(logPrintError, logger, "error", message);
  console.error(message);
}

function isProduction(): boolean {
  return process.env.NODE_ENV === "production";
}

function assertTrue(callee: Callee, logger: AnyLogger, actual: unknown, message?: string): void {
  if (!actual) fail(callee, logger, [message], { actual, expected: true, operator: "==" });
}

function assertEqual<T>(
  callee: Callee,
  logger: AnyLogger,
  actual: T,
  expected: T,
  message?: string,
): void {
  if (isDeepStrictEqual(actual, expected)) return;
  const show = (value: T): string => inspect(value, { breakLength: Infinity, compact: true });
  const parts = [message, `expected ${show(expected)}, got ${show(actual)}`];
  fail(callee, logger, parts, { actual, expected, operator: "deepEqual" });
}

function fail(callee: Callee, logger: AnyLogger, parts: unknown[], facts: object): never {
  const message = ["Assertion failed", ...parts].filter(Boolean).join(": ");
  try {
    send(callee, logger, "error", message);
  } catch {
    // The assertion matters more than the logger's fault.
  }
  throw new AssertionError({ ...facts, message, stackStartFn: callee });
}

function send(callee: Callee, logger: AnyLogger, level: keyof AnyLogger, text: string): void {
  const rest = LOCATE in logger ? [locateIfWanted(callee)] : [];
  Reflect.apply(logger[level], logger, [literalFor(logger, text), ...rest]);
}
