import { count, printable } from "../../output/terminal.ts";
import type { EarlierRun } from "./earlier-run.ts";

const LAST_LINES = 40;
export const BUILD_ADVICE = "If it runs compiled code, make the build part of the command.";

export function someOf(names: readonly string[]): string {
  const more = names.length > 3 ? ` and ${names.length - 3} more` : "";
  return printable(names.slice(0, 3).join(", ")) + more;
}

/** For a run that gave no calls. The cause is most likely in its output. */
export function whyNothing(earlier: EarlierRun, ref: string): { note: string; output: string } {
  const lines = earlier.output().trimEnd().split("\n");
  const cause =
    earlier.code === undefined
      ? "nothing could be traced"
      : earlier.code === 0
        ? "the command called no traced function"
        : `the command exited with ${earlier.code} and called no traced function`;
  const part = lines.length > LAST_LINES ? "The end of its output" : "Its output";
  return {
    note: `Nothing to compare: at ${ref} ${cause}. ${earlier.code === 0 ? `${BUILD_ADVICE} ` : ""}${part}:`,
    output: lines
      .slice(-LAST_LINES)
      .map((line) => `  ${line}\n`)
      .join(""),
  };
}

export function verdictOf({ code, failedTests }: EarlierRun, today: number, ref: string): string {
  if (code === 0) return `At ${ref} the command passed${today === 0 ? " too" : ""}.`;
  const tests =
    failedTests.size > 0
      ? `, in ${count(failedTests.size, "test")}: ${someOf([...failedTests])}`
      : "";
  return `At ${ref} the command failed${today === 0 ? "" : " too"}${tests || `, with exit code ${code}`}.`;
}
