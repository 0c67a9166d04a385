import fs from "node:fs";
import path from "node:path";
import { statOf } from "../../../project/files/paths.ts";
import { type Entry, JOURNAL_SUFFIX } from "./protocol.ts";

/** Of a program that has many processes, only the last few are shown. */
const MAX_PROCESSES = 5;

export interface Kept extends Entry {
  /** The file of its calls, if any were saved. */
  trace?: string;
}

export interface Findings {
  tests: number;
  failed: Kept[];
  /** Calls outside of tests that may tell why the command failed. */
  others: Kept[];
}

export function readJournals(folder: string, hasFailed: boolean): Findings {
  const entries = lastEntries(folder);
  const having = (...states: Array<Entry["state"]>): Kept[] =>
    entries
      .filter(({ state }) => states.includes(state))
      .map((entry) => {
        const trace = path.join(folder, `${path.basename(entry.key)}.jsonl`);
        return statOf(trace)?.size ? { ...entry, trace } : entry;
      });
  const tests = entries.filter(({ state }) => !/blamed|crashed|outside/.test(state)).length;
  const failed = withoutReruns(hasFailed ? having("failed", "running") : having("failed"));
  failed.sort((a, b) => (a.file ?? "").localeCompare(b.file ?? ""));
  if (!hasFailed) return { tests, failed, others: [] };

  const blamed = having("blamed").filter(({ trace }) => trace);
  if (blamed.length > 0 || failed.length > 0) return { tests, failed, others: blamed };
  const crashed = having("crashed");
  const last = (crashed.length > 0 ? crashed : having("outside")).filter(({ trace }) => trace);
  last.sort((a, b) => statOf(a.trace!)!.mtimeMs - statOf(b.trace!)!.mtimeMs);
  return { tests, failed, others: last.slice(-MAX_PROCESSES) };
}

function lastEntries(folder: string): Entry[] {
  const entries = new Map<string, Entry>();
  // The command may have emptied the temporary folder.
  const names = statOf(folder) ? fs.readdirSync(folder) : [];
  for (const name of names.filter((it) => it.endsWith(JOURNAL_SUFFIX)).sort()) {
    for (const line of fs.readFileSync(path.join(folder, name), "utf8").split("\n")) {
      try {
        const entry = JSON.parse(line) as Entry;
        entries.set(entry.key, { ...entries.get(entry.key), ...entry });
      } catch {
        // The end of the file, or half a line of a process that was killed.
      }
    }
  }
  return [...entries.values()];
}

/** Jest runs a file again in a new worker, up to three times, when its worker dies. */
function withoutReruns(failed: Kept[]): Kept[] {
  const threadOf = ({ key }: Entry): string => key.slice(0, key.lastIndexOf("-"));
  const titleOf = ({ file, name }: Entry): string => JSON.stringify([file, name]);
  const died = new Map(failed.filter((it) => it.state === "running").map((it) => [it.file, it]));
  const lastThreads = new Map(failed.map((it) => [titleOf(it), threadOf(it)]));
  return failed.filter((it) => !died.has(it.file) || lastThreads.get(titleOf(it)) === threadOf(it));
}
