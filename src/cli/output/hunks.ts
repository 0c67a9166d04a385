import { diffArrays } from "diff";

const CONTEXT = 3;
/** A search costs the square of the edits, so a long text is aligned a part at a time. */
const WINDOW = 400;

/** Lines `from` up to `to` of the old text become lines `newFrom` up to `newTo` of the new. */
interface Change {
  from: number;
  to: number;
  newFrom: number;
  newTo: number;
}

/** The hunks of a unified diff. */
export function hunksBetween(before: string, after: string): string {
  const [old, fresh] = [before, after].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const hunks: Change[][] = [];
  for (const change of changesBetween(old, fresh)) {
    const last = hunks.at(-1);
    if (last && change.from - last.at(-1)!.to <= 2 * CONTEXT) last.push(change);
    else hunks.push([change]);
  }
  return hunks.map((changes) => formatHunk(changes, old, fresh)).join("");
}

function* changesBetween(old: string[], fresh: string[]): Generator<Change> {
  let [from, newFrom] = [0, 0];
  for (const [to, newTo] of alignedLines(old, fresh)) {
    if (old[to] !== fresh[newTo]) continue;
    if (to > from || newTo > newFrom) yield { from, to, newFrom, newTo };
    [from, newFrom] = [to + 1, newTo + 1];
  }
  if (from < old.length || newFrom < fresh.length) {
    yield { from, to: old.length, newFrom, newTo: fresh.length };
  }
}

/** The pairs of lines that are alike but for indentation. Wrapping leaves few others. */
function* alignedLines(old: string[], fresh: string[]): Generator<[number, number]> {
  const windowAt = (lines: string[], start: number): string[] =>
    lines.slice(start, start + WINDOW).map((line) => line.trimStart());
  let [at, newAt] = [0, 0];
  while (at < old.length && newAt < fresh.length) {
    // The end of a window is aligned without what follows it, so only the first half is trusted.
    const stop = at + newAt + WINDOW;
    for (const { added, removed, count } of diffArrays(windowAt(old, at), windowAt(fresh, newAt))) {
      if (at + newAt >= stop) break;
      if (added) newAt += count;
      else if (removed) at += count;
      else for (let line = 0; line < count; line++) yield [at++, newAt++];
    }
  }
}

function formatHunk(changes: Change[], old: string[], fresh: string[]): string {
  const [first, last] = [changes[0], changes.at(-1)!];
  const lead = Math.min(CONTEXT, first.from);
  const trail = Math.min(CONTEXT, old.length - last.to);
  let body = "";
  let at = first.from - lead;
  for (const { from, to, newFrom, newTo } of changes) {
    body += marked(" ", old.slice(at, from)) + marked("-", old.slice(from, to));
    body += marked("+", fresh.slice(newFrom, newTo));
    at = to;
  }
  const oldRange = range(first.from - lead, last.to + trail);
  const newRange = range(first.newFrom - lead, last.newTo + trail);
  return `@@ -${oldRange} +${newRange} @@\n${body}${marked(" ", old.slice(at, at + trail))}`;
}

function range(from: number, to: number): string {
  return `${to > from ? from + 1 : from},${to - from}`;
}

function marked(sign: string, lines: string[]): string {
  const ending = (line: string): string =>
    line.endsWith("\n") ? "" : "\n\\ No newline at end of file\n";
  return lines.map((line) => sign + line + ending(line)).join("");
}
