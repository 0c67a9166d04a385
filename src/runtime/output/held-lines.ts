// The ring that keeps the latest lines under `FNWRAP=on-error`.
import type { HeldLines } from "../core/shared.ts";

export function newHeldLines(): HeldLines {
  const lines = new Array<string>(1000).fill("");
  return { lines, dropped: 0, total: 0, characters: 0, releasing: false };
}

export function holdLine(held: HeldLines, line: string): void {
  const { lines } = held;
  // Joining makes a copy. The line as it came may point into a huge string that it quotes.
  const copy = [line, ""].join("\n");
  held.characters += copy.length;
  while (
    held.total - held.dropped >= lines.length ||
    (held.characters > 250000 && held.dropped < held.total)
  ) {
    const oldest = held.dropped++ % lines.length;
    held.characters -= lines[oldest].length;
    lines[oldest] = "";
  }
  lines[held.total++ % lines.length] = copy;
}

export function forgetHeldLines(held: HeldLines): void {
  held.lines.fill("");
  held.dropped = held.total = held.characters = 0;
  held.aside = undefined;
}

// A handler may shut down before it exits, and those calls would push out the ones that matter.
export function setLinesAside(held: HeldLines): void {
  held.aside = { lines: held.lines.slice(), dropped: held.dropped, total: held.total };
}
