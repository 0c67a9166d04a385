import type { Secrecy } from "./secrets.ts";

/** The state of printing the values of one line. */
export interface Printer {
  pretty: boolean;
  redact: boolean;
  /** How many more characters the value may take before lists are cut short. */
  room: number;
  parent: Parent | undefined;
  /** Prints a value inside another. It is handed down, since its module imports all that call it. */
  nested: (value: unknown, printer: Printer, secret: Secrecy) => string;
  /** The strings that the call has hidden so far, and those that this line adds. */
  known: readonly string[] | undefined;
  found: string[] | undefined;
}

// Not arrays: filling one would run any accessor that the program put on `Array.prototype`.
interface Parent {
  value: object;
  depth: number;
  outer: Parent | undefined;
}
