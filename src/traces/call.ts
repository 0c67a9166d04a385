/** A call, put together from its lines in a trace. */
export interface TracedCall {
  /** Its place among all calls, in the order in which they were entered. */
  index: number;
  /** The `index` of the call that made it, which is smaller, or -1. */
  parent: number;
  /** The process, and the thread if it is not the main one, as a label. */
  process: string;
  name: string;
  /** From the project's root. Traces of the first release have neither this nor `line`. */
  file?: string;
  line?: number;
  /** The test that led to it. */
  test?: TracedTest;
  /** Microseconds since 1970. An unfinished call ends with the last line of its process. */
  start: number;
  end: number;
  /** As the runtime printed them. `result` is the error of a call that threw. */
  args: string;
  result: string;
  /** With `--mutations`: the arguments, and `this`, that ended up different. */
  changed?: string;
  /** `entered` is for a call that reports no exit, such as a React component that suspends. */
  outcome: "returned" | "threw" | "unfinished" | "entered";
  /** A generator lasts from its first `next()` to its end, and its calls are its resumer's. */
  generator?: boolean;
}

/** One attempt at a test. A retry is another, with the same name. */
export interface TracedTest {
  /** Its place among all attempts, in the order in which the trace first names them. */
  index: number;
  name: string;
  /** These two are known only once it has ended, and never if its process was killed. */
  file?: string;
  verdict?: "passed" | "failed" | "skipped";
  /** Another attempt followed, whose verdict is the one that counts. */
  wasRetried?: boolean;
}

/** A row of the table that `fnwrap report` prints. */
export interface FunctionRow {
  name: string;
  file?: string;
  line?: number;
  calls: number;
  errors: number;
  unfinished: number;
  totalMicroseconds: number;
  selfMicroseconds: number;
}

export interface Totals {
  calls: number;
  /** Torn lines, and lines that are not ours. */
  unreadLines: number;
  /** Each thread counts as one. */
  processes: number;
  logLines: number;
  /** What `FNWRAP=on-error` let go before it wrote the trace. */
  droppedLines: number;
}
