import type { Program } from "oxc-parser";
import { type Arrow, type Comment, firstAtLeast, firstFrom, type Node, type Span } from "./ast.ts";
import type { Indentation } from "../splice/edits.ts";
import { FileError } from "../errors.ts";
import { type FileContext, isTypeScript } from "../file.ts";
import type { ParsedComponent, Script } from "./component/scripts.ts";
import { indentUnit } from "./indent-unit.ts";
import { skipSpaces, startOfSpaces } from "./spaces.ts";

const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

const NO_COMMENTS: readonly Comment[] = [];

/** A parsed file, with the questions about lines, white space and comments that a tree cannot answer. */
export class Source {
  readonly text: string;
  readonly file: FileContext;
  readonly program: Program;
  readonly comments: readonly Comment[];
  /** In a component file, the parts that `program` is made of. */
  readonly scripts: readonly Script[] | undefined;
  /** Text that may not be indented, in order. The survey finds it. */
  verbatim: readonly Span[] = [];
  readonly #commentStarts: readonly number[];
  readonly #isTypeScript: boolean;
  readonly #facts = new Map<(source: Source) => unknown, unknown>();
  #lineStarts: number[] | undefined;
  #lastLine = 1;
  #indentUnit: string | undefined;

  constructor(text: string, file: FileContext, parsed: ParsedComponent) {
    this.text = text;
    this.file = file;
    this.program = parsed.program;
    this.comments = parsed.comments;
    this.scripts = parsed.scripts;
    this.#isTypeScript = isTypeScript(file.path);
    this.#commentStarts = parsed.comments.map(({ start }) => start);
  }

  /** What `find` gives for this file, worked out once. A `WeakMap` would keep trees from dying young. */
  fact<Fact>(find: (source: Source) => Fact): Fact {
    const known = this.#facts.get(find);
    if (known === undefined && !this.#facts.has(find)) this.#facts.set(find, find(this));
    return (known ?? this.#facts.get(find)) as Fact;
  }

  scriptAt(position: number): Script | undefined {
    const script = this.scripts?.[firstFrom(this.scripts, position + 1, ({ end }) => end)];
    return script && script.start <= position ? script : undefined;
  }

  /** Whether any of a node is in TypeScript. A component's scripts may differ. */
  isTyped({ start }: Span): boolean {
    if (!this.scripts) return this.#isTypeScript;
    const script = this.scriptAt(start);
    return (script ? [script] : this.scripts).some(({ lang }) => lang !== "jsx");
  }

  get indentUnit(): string {
    // A script that is indented under its tag shows the first step.
    return (this.#indentUnit ??= indentUnit(
      this.scripts?.map((it) => `<script>${this.slice(it)}`).join("\n") ?? this.text,
    ));
  }

  get indentation(): Indentation {
    return { char: this.indentUnit[0], verbatim: this.verbatim };
  }

  /** Whether this indentation is all tabs or all spaces, as the file's own is. */
  isRegular(indent: string): boolean {
    return !indent.includes(this.indentUnit === "\t" ? " " : "\t");
  }

  /** Whether this line starts in a template or a string, and so stays put as those around it move in. */
  isOnFixedLine(position: number): boolean {
    if (this.verbatim.length === 0) return false;
    const lineBreak = this.lineStart(position) - 1;
    const span = this.verbatim[firstFrom(this.verbatim, lineBreak + 1, ({ end }) => end)];
    return span?.start <= lineBreak;
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  lineOf(position: number): number {
    const starts = this.#lines();
    // Questions come in runs about one line.
    const last = this.#lastLine;
    if (starts[last - 1] <= position && position < starts[last]) return last;
    return (this.#lastLine = firstAtLeast(starts, position + 1));
  }

  startOfLine(line: number): number | undefined {
    return this.#lines()[line - 1];
  }

  lineStart(position: number): number {
    return this.#lines()[this.lineOf(position) - 1];
  }

  /** Where the position's line ends, before its line break. */
  lineEnd(position: number): number {
    const next = this.#lines()[this.lineOf(position)];
    if (next === undefined) return this.text.length;
    return this.text[next - 2] === "\r" ? next - 2 : next - 1;
  }

  /** The line break that ends the position's line, if there is one. */
  eolAfter(position: number): string | undefined {
    const char = this.text[this.lineEnd(position)];
    return char === "\r" ? "\r\n" : char;
  }

  indentAt(position: number): string {
    const start = this.lineStart(position);
    return this.text.slice(start, this.skipSpaces(start));
  }

  skipSpaces(position: number): number {
    return skipSpaces(this.text, position);
  }

  /** Where the line break before `position` starts, when only indentation stands between them. */
  breakBefore(position: number): number | undefined {
    position = startOfSpaces(this.text, position);
    if (position === 0) return undefined;
    if (this.text[position - 1] !== "\n") return undefined;
    return this.text[position - 2] === "\r" ? position - 2 : position - 1;
  }

  endsLine(position: number): boolean {
    const next = this.skipSpaces(position);
    return this.text[next] === "\n" || this.text.startsWith("\r\n", next);
  }

  isBlank(start: number, end: number): boolean {
    while (start < end && this.text.charCodeAt(start) <= 32) start++;
    return start >= end;
  }

  commentsIn(start: number, end: number): readonly Comment[] {
    const starts = this.#commentStarts;
    const first = firstAtLeast(starts, start);
    let last = first;
    while (last < starts.length && starts[last] < end) last++;
    return last === first ? NO_COMMENTS : this.comments.slice(first, last);
  }

  commentBefore(position: number): Comment | undefined {
    return this.comments[firstAtLeast(this.#commentStarts, position) - 1];
  }

  /** The first position from here on that is neither white space nor comment. */
  nextToken(position: number): number {
    TRIVIA.lastIndex = position;
    TRIVIA.test(this.text);
    return TRIVIA.lastIndex;
  }

  /** Where the `=>` ends. */
  arrowEnd(arrow: Arrow): number {
    let position = (arrow.returnType ?? arrow.params.at(-1) ?? arrow.typeParameters)?.end;
    if (position && this.text.startsWith(") =>", position)) return position + 4;
    position = this.nextToken(position ?? arrow.start);
    while (!this.text.startsWith("=>", position)) position = this.nextToken(position + 1);
    return position + 2;
  }

  /** In `a()⏎;[b] = c` the parser gives the semicolon to `a()`, but it belongs to the next line. */
  statementEnd(statement: Node): number {
    const { end } = statement;
    if (this.text[end - 1] !== ";" || this.breakBefore(end - 1) === undefined) return end;
    let position = end - 1;
    for (const comment of this.commentsIn(statement.start, end).toReversed()) {
      if (this.isBlank(comment.end, position)) position = comment.start;
    }
    while (this.text.charCodeAt(position - 1) <= 32) position--;
    return position;
  }

  lineAndColumn(position: number): { line: number; column: number } {
    return { line: this.lineOf(position), column: position - this.lineStart(position) + 1 };
  }

  error(cause: string, position: number): FileError {
    return new FileError(this.file.path, cause, this.lineAndColumn(position));
  }

  #lines(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    for (let at = 0; (at = this.text.indexOf("\n", at) + 1) > 0;) starts.push(at);
    return (this.#lineStarts = starts);
  }
}
