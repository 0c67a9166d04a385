import fs from "node:fs";

const NEWLINE = 10;

/** No event comes near this, because the runtime caps what it prints. */
export const LONGEST_LINE = 8 << 20;

/**
 * Calls `take` with each line, in constant memory. Of a line that is too long only the end is
 * given, where a later run's event may stand, and `cut` is set.
 */
export function eachLine(
  descriptor: number,
  take: (line: string, cut: boolean) => void,
  longest = LONGEST_LINE,
): void {
  const buffer = Buffer.allocUnsafe(longest);
  let filled = 0;
  let cut = false;
  for (;;) {
    const room = Math.min(1 << 16, buffer.length - filled);
    const count = fs.readSync(descriptor, buffer, filled, room, null);
    if (count === 0) break;
    const found = buffer.subarray(filled, filled + count).lastIndexOf(NEWLINE);
    const end = filled + found;
    filled += count;
    if (found >= 0) {
      for (const line of buffer.toString("utf8", 0, end).split("\n")) {
        take(line, cut);
        cut = false;
      }
      filled = buffer.copy(buffer, 0, end + 1, filled);
    } else if (filled === buffer.length) {
      filled = buffer.copy(buffer, 0, longest / 2);
      cut = true;
    }
  }
  if (filled > 0) take(buffer.toString("utf8", 0, filled), cut);
}
