import { spawnSync } from "node:child_process";
import path from "node:path";

export const CLI = path.join(import.meta.dirname, "../../dist/cli.cjs");

const TIME_LIMIT = 600_000;

/** Runs a program to its end, with no shell. Only an exit code outside `accept` is an error. */
export function exec(command, args, { cwd, env, accept = [0], stdout = "pipe" }) {
  const result = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["pipe", stdout, "pipe"],
    encoding: "utf8",
    maxBuffer: Infinity,
    timeout: TIME_LIMIT,
  });
  if (accept.includes(result.status)) return result;
  const cause = result.error?.message ?? result.signal ?? `exit code ${result.status}`;
  throw new Error(`${[command, ...args].join(" ")}: ${cause}\n${result.stderr ?? ""}`.trim());
}

export const node = (args, options) => exec(process.execPath, args, options);
