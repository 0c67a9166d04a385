import type { Span } from "../syntax/ast.ts";
import { skipSpaces } from "../syntax/spaces.ts";

/** Puts `text` in place of a range. */
export interface Replacement extends Span {
  text: string;
}

/** Keeps a range, with text around it. Of two on the same range, the earlier is the outer. */
export interface Enclosure extends Span {
  before: string;
  after: string;
  /** How many characters of indentation each line that starts in the range gains, or loses. */
  shift: number;
}

export type Edit = Replacement | Enclosure;

export const replace = (start: number, end: number, text = ""): Replacement => ({
  start,
  end,
  text,
});

export const enclose = (range: Span, before: string, after: string, shift = 0): Enclosure => ({
  start: range.start,
  end: range.end,
  before,
  after,
  shift,
});

export interface Indentation {
  /** A space or a tab. */
  char: string;
  /** Text in which a line's indentation is part of a value, in order. */
  verbatim: readonly Span[];
}

const isEnclosure = (edit: Edit): edit is Enclosure => "before" in edit;

const isInsertion = (edit: Edit): boolean => edit.start === edit.end && !isEnclosure(edit);

/** At one position: insertions, then from the outside in. */
const inOrder = (a: Edit, b: Edit): number =>
  a.start - b.start ||
  Number(isInsertion(b)) - Number(isInsertion(a)) ||
  b.end - a.end ||
  Number(isEnclosure(b)) - Number(isEnclosure(a));

/** Applies edits, which must nest or be apart. Inserted lines shift with the lines around them. */
export const applyEdits = (
  text: string,
  edits: readonly Edit[],
  indentation: Indentation,
): string => applyFollowing(text, edits, indentation, []).text;

export interface Edited {
  text: string;
  /** The new places of those followed spans that were copied unchanged. */
  copied: Span[];
}

/** As `applyEdits`. The spans to follow are in order. */
export function applyFollowing(
  text: string,
  edits: readonly Edit[],
  indentation: Indentation,
  followed: readonly Span[],
): Edited {
  const out = new Output(text, indentation, followed);
  const open: Enclosure[] = [];
  let around: Enclosure | undefined;
  const close = (): void => {
    const edit = open.pop()!;
    around = open.at(-1);
    out.copyTo(edit.end);
    out.shift -= edit.shift;
    out.insert(edit.after);
  };
  edits.toSorted(inOrder).forEach((edit) => {
    if (edit.start === edit.end && isEnclosure(edit) && !edit.before && !edit.after) return;
    while (around && around.end <= edit.start && around.start < edit.end) close();
    if (edit.start < out.position || (around && edit.end > around.end)) {
      throw new Error(`edits overlap at offset ${edit.start}`);
    }
    out.copyTo(edit.start);
    if (isEnclosure(edit)) {
      out.insert(edit.before);
      out.shift += edit.shift;
      open.push((around = edit));
    } else {
      out.insert(edit.text);
      out.position = edit.end;
    }
  });
  while (open.length > 0) close();
  out.copyTo(text.length);
  return out;
}

class Output implements Edited {
  text = "";
  readonly copied: Span[] = [];
  position = 0;
  shift = 0;
  readonly #source: string;
  readonly #indentation: Indentation;
  readonly #followed: readonly Span[];
  #nextVerbatim = 0;
  #nextFollowed = 0;

  constructor(source: string, indentation: Indentation, followed: readonly Span[]) {
    this.#followed = followed;
    this.#source = source;
    this.#indentation = indentation;
  }

  insert(text: string): void {
    if (this.shift === 0 || !text.includes("\n")) {
      this.text += text;
      return;
    }
    this.text += text.replace(/\n(?!\r?\n)([ \t]*)/g, (_, indent: string) =>
      this.shift > 0 ? `\n${this.#padding()}${indent}` : `\n${indent.slice(-this.shift)}`,
    );
  }

  copyTo(end: number): void {
    const source = this.#source;
    let from = this.position;
    const padding = this.#padding();
    for (let at = from; this.shift !== 0 && (at = source.indexOf("\n", at) + 1) > 0;) {
      if (at > end) break;
      const code = skipSpaces(source, at);
      if (source[code] === "\n" || source[code] === "\r" || this.#isVerbatim(at - 1)) continue;
      this.#copy(from, at);
      this.text += padding;
      from = this.shift > 0 ? at : Math.min(at - this.shift, code, end);
    }
    this.#copy(from, end);
    this.position = end;
  }

  #copy(from: number, to: number): void {
    const followed = this.#followed;
    const moved = this.text.length - from;
    this.text += this.#source.slice(from, to);
    while (this.#nextFollowed < followed.length && followed[this.#nextFollowed].start < to) {
      const { start, end } = followed[this.#nextFollowed++];
      if (start < from || end > to) continue;
      this.copied.push({ start: start + moved, end: end + moved });
      from = end;
    }
  }

  #padding(): string {
    return this.shift > 0 ? this.#indentation.char.repeat(this.shift) : "";
  }

  #isVerbatim(position: number): boolean {
    const { verbatim } = this.#indentation;
    for (; this.#nextVerbatim < verbatim.length; this.#nextVerbatim++) {
      const { start, end } = verbatim[this.#nextVerbatim];
      if (position < end) return start <= position;
    }
    return false;
  }
}
