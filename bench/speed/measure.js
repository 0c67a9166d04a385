import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { node } from "../corpus/exec.js";

/** These would add the same time to both sides of a ratio, or change what is measured. */
const NEUTRAL = { NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined, FNWRAP: undefined };

export const run = (args, cwd, env) => node(args, { cwd, env: { ...NEUTRAL, ...env } });

/** The milliseconds from a process's start to its end. */
export function time(args, cwd) {
  const started = performance.now();
  run(args, cwd);
  return performance.now() - started;
}

/** Calls `use` with a new folder that holds `files`, and removes it afterwards. */
export function inProject(files, use) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-bench-"));
  try {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
      fs.writeFileSync(path.join(cwd, name), text);
    }
    return use(cwd);
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

/** The peak memory of a command and its workers, added up, and whether any loaded the parser. */
export function probe(args, cwd) {
  const file = path.join(cwd, "probe.jsonl");
  fs.rmSync(file, { force: true });
  const started = performance.now();
  const preload = ["--require", path.join(import.meta.dirname, "probe.cjs")];
  run([...preload, ...args], cwd, { PROBE: file });
  const milliseconds = performance.now() - started;
  // Workers end just after the command does.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  const processes = fs.readFileSync(file, "utf8").trim().split("\n").map(JSON.parse);
  return {
    milliseconds,
    megabytes: processes.reduce((sum, { kilobytes }) => sum + kilobytes * 1024, 0) / 1e6,
    parsed: processes.some(({ parsed }) => parsed),
  };
}

/** Each round takes one figure of every side, so that a slow spell of the machine hits them all. */
export function sample(rounds, round) {
  const results = Array.from({ length: rounds }, round);
  const summarise = (side) => {
    const sorted = results.map((result) => result[side]).sort((a, b) => a - b);
    return { median: sorted[rounds >> 1], least: sorted[0], most: sorted.at(-1) };
  };
  return Object.fromEntries(Object.keys(results[0]).map((side) => [side, summarise(side)]));
}
