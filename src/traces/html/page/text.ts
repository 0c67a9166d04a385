import { Outcome, threw } from "../data.ts";
import { type Content, element } from "./dom.ts";
import type { Call } from "./trace.ts";

const MOST_MARKS = 500;
const LINE = 60;

export function marked(text: string, pattern: RegExp | undefined): Content[] {
  if (!pattern) return [text];
  const parts: Content[] = [];
  let from = 0;
  for (const { 0: match, index } of text.matchAll(new RegExp(pattern, "gi"))) {
    parts.push(text.slice(from, index), element("mark", "", match));
    from = index + match.length;
    if (parts.length > MOST_MARKS) break;
  }
  return [...parts, text.slice(from)];
}

/** One element a line, so that a line which wraps goes on below its own indent. */
export function lineBlocks(text: string, pattern: RegExp | undefined): HTMLElement[] {
  return text.split("\n").map((line) => {
    const block = element("div", "", ...marked(line, pattern));
    block.style.setProperty("--hang", `${Math.min(line.search(/[^ ]|$/), 20) + 2}ch`);
    return block;
  });
}

/** As much as a row can show, from near the first match. */
export function excerpt(text: string, pattern?: RegExp): Content[] {
  const match = pattern ? text.search(pattern) : 0;
  const from = match > 30 ? match - 15 : 0;
  const head = text.slice(from, from + 300);
  return marked((from ? "…" : "") + head + (from + 300 < text.length ? "…" : ""), pattern);
}

export function ending(call: Call, pattern?: RegExp): Content[] {
  if (call.outcome === Outcome.unfinished) return ["unfinished"];
  const changed = call.changed ? ["; changed ", ...excerpt(call.changed, pattern)] : [];
  if (threw(call.outcome)) return ["threw ", ...excerpt(call.result, pattern), ...changed];
  return call.result ? ["→ ", ...excerpt(call.result, pattern), ...changed] : changed;
}

/** Puts the items of long lists on lines of their own. It changes only white space outside strings. */
export function indented(text: string): string {
  const tokens = text.match(/"(?:[^"\\]|\\.){0,10000}"|, |[^"()[\]{},]+|[^]/g) ?? [];
  const broken = new Set<number>();
  const open: { place: number; at: number }[] = [];
  let at = 0;
  for (const [place, token] of tokens.entries()) {
    if ("([{".includes(token)) open.push({ place, at });
    if (")]}".includes(token) && open.length > 0) {
      const opener = open.pop()!;
      if (at - opener.at > LINE) broken.add(opener.place).add(place);
    }
    at += token.length;
  }
  // A value that was cut leaves its lists open.
  for (const opener of open) if (at - opener.at > LINE) broken.add(opener.place);

  const lines = [""];
  const breaks = [text.length > LINE];
  const newLine = (): number => lines.push("  ".repeat(Math.min(breaks.length - 1, 20)));
  for (const [place, token] of tokens.entries()) {
    if (")]}".includes(token) && breaks.length > 1 && breaks.pop()) newLine();
    const line = lines.pop()!;
    lines.push(line + (/\S/.test(line) ? token : token.trimStart()));
    const opens = "([{".includes(token);
    if (opens) breaks.push(broken.has(place));
    if ((opens || token === ", ") && breaks.at(-1)) newLine();
  }
  return lines.map((line) => line.trimEnd()).join("\n");
}
