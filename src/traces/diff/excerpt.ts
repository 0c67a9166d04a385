import { compareTexts } from "./noise.ts";
import type { Both, Run } from "./run.ts";

/** The start of a text. */
export function shorten(text: string, width: number): string {
  return text.length <= width ? text : `${text.slice(0, width - 1)}…`;
}

/** Two texts, cut at the same places round the first difference that is not noise. */
export function excerpts(texts: Both<string>, runs: Both<Run>, width: number): string[] {
  const { real = [0, 0] } = compareTexts(texts, runs);
  let common = 0;
  const rest = texts.map((text, side) => text.slice(real[side]));
  while (common < rest[0].length && rest[0][common] === rest[1][common]) common++;
  if (common === rest[0].length && common === rest[1].length)
    return texts.map((text) => shorten(text, width));
  const isShort = texts.every((text) => text.length <= width);
  const [head, lead] = [Math.floor(width / 6), Math.floor(width / 3)];
  return texts.map((text, side) => {
    const from = real[side] + common - lead;
    if (isShort || from <= head + 1) return shorten(text, width);
    return shorten(`${text.slice(0, head)}…${text.slice(from)}`, width);
  });
}
