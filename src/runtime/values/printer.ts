/** The state of printing one object, with all that it holds. */
export interface Printer {
  pretty: boolean;
  redact: boolean;
  /** How many more characters the value may take before lists are cut short. */
  room: number;
  parent: Parent | undefined;
  /** Prints a value inside another. It is handed down, since its module imports all that call it. */
  nested: (value: unknown, printer: Printer, secret: boolean) => string;
}

// Not arrays: filling one would run any accessor that the program put on `Array.prototype`.
interface Parent {
  value: object;
  depth: number;
  outer: Parent | undefined;
}
