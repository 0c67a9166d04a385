import type { Unread } from "../../project/files/find.ts";
import { shownPath } from "../../project/files/paths.ts";
import { count } from "./terminal.ts";

const REASONS: Record<Unread["why"], [noun: string, reason: string]> = {
  ignored: ["file", "ignored by git"],
  "ignored-folder": ["folder", "ignored by git"],
  missing: ["path", "not found"],
  "not-source": ["file", "not source"],
};

/** A line for each reason, with the first few names or all of them. */
export function describeUnread(
  unread: readonly Unread[] = [],
  cwd: string,
  all: boolean,
): string[] {
  return Object.entries(REASONS).flatMap(([key, [noun, reason]]) => {
    const names = unread.filter(({ why }) => why === key).map(({ path }) => shownPath(path, cwd));
    const shown = all || names.length <= 3 ? names : [...names.slice(0, 3), "…"];
    if (names.length === 0) return [];
    return `Passed over ${count(names.length, noun)}: ${reason} (${shown.join(", ")}).`;
  });
}
