import { escapeControls } from "../../runtime/core/escape.ts";
import type { Source } from "./source.ts";

/** The habits of a file, which inserted text follows. */
export interface Style {
  quote: '"' | "'";
  semicolon: ";" | "";
  /** One level of indentation: a tab, or spaces. */
  unit: string;
  eol: string;
  /** What stands inside the braces of `{ a }`. */
  bracePadding: " " | "";
  /** What ends the last line of a broken object, and of a broken call. */
  objectComma: "," | "";
  callComma: "," | "";
}

/** Above zero where the file mostly has them. */
export interface Votes {
  doubleQuotes: number;
  semicolons: number;
}

export function styleOf(source: Source, votes: Votes): Style {
  const { text, file } = source;
  const { prettier } = file;
  const commas = prettier?.trailingComma ?? "all";
  const tight = /^(?:import|const) \{\w/m.test(text) && !/^(?:import|const) \{ \w/m.test(text);
  return {
    quote: (votes.doubleQuotes || (prettier?.singleQuote ? -1 : 1)) < 0 ? "'" : '"',
    semicolon: (votes.semicolons || (prettier?.semi === false ? -1 : 1)) < 0 ? "" : ";",
    unit: source.indentUnit,
    eol: /\r?\n/.exec(text)?.[0] ?? "\n",
    bracePadding: tight || prettier?.bracketSpacing === false ? "" : " ",
    objectComma: commas === "none" ? "" : ",",
    callComma: commas === "all" ? "," : "",
  };
}

/** A string literal, in the other quote where that needs fewer escapes, as Prettier has it. */
export function quoted(text: string, style: Pick<Style, "quote">): string {
  if (/^[\w ./]*$/.test(text)) return style.quote + text + style.quote;
  const count = (char: string): number => text.split(char).length;
  const other = style.quote === '"' ? "'" : '"';
  const quote = count(style.quote) > count(other) ? other : style.quote;
  // JSON leaves some control characters, line separators, and what reorders text on screen.
  const inner = escapeControls(JSON.stringify(text).slice(1, -1));
  if (quote === '"') return `"${inner}"`;
  return `'${inner.replace(/\\.|'/g, (match) => ({ '\\"': '"', "'": "\\'" })[match] ?? match)}'`;
}
