// What `fnwrap run` and the processes of its command tell each other about tests.

/** Holds `TestOptions` for the preload. A runtime gets them in its own text. */
export const OPTIONS_VARIABLE = "FNWRAP_TESTS";

export interface TestOptions {
  /** The built `inside/index.ts`. */
  tracker: string;
  /** Test files are named from here. */
  root: string;
  /** Under `--failed`, where each thread leaves its journal and the calls that matter. */
  folder?: string;
}

export type Verdict = "passed" | "failed" | "skipped";

export const JOURNAL_SUFFIX = ".journal";

/** A line of a journal. Of those with one `key`, the last counts. The calls are in `<key>.jsonl`. */
export interface Entry {
  key: string;
  /**
   * `running` is the last word on a test whose process died. The last three are for calls outside
   * of tests: before a hook or an import failed, before an exit code other than 0, and otherwise.
   */
  state: Verdict | "running" | "blamed" | "crashed" | "outside";
  name: string;
  file?: string;
  /** The `test` event that says it failed. */
  event?: string;
}
