import type { Span } from "../ast.ts";
import { skipCode } from "./code.ts";
import type { Scanner } from "./scanner.ts";

export interface Tag {
  name: string;
  start: number;
  /** An attribute without a value has "". */
  attributes: Map<string, string>;
  /** `<a />`, or one that never has content, such as `<br>`. */
  isEmpty: boolean;
}

/** Where a tag may hold `{code}`: nowhere in Vue, and in Svelte even inside quotes. */
export type Braces = "none" | "unquoted" | "anywhere";

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const NAME = /<([^\s/>]*)/y;
const TAG_END = /\s*(\/?>)?/y;
const ATTRIBUTE = /[^][^\s=/>]*/y;
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const EQUALS = /\s*=\s*/y;
const IN_VALUE = { '"': /["{]/g, "'": /['{]/g, "": /[\s>{]|\/>/g };

/** Reads the opening tag that starts here. */
export function readTag(scanner: Scanner, braces: Braces): Tag {
  const { text, position: start } = scanner;
  const name = scanner.take(NAME)![1];
  // <script generics="T extends { id: string }">
  if (braces === "anywhere" && name === "script") braces = "unquoted";
  const attributes = new Map<string, string>();
  for (;;) {
    const end = scanner.take(TAG_END)![1];
    if (end) return { name, start, attributes, isEmpty: end === "/>" || VOID.test(name) };
    if (braces !== "none" && scanner.take(COMMENT)) continue;
    if (braces !== "none" && text[scanner.position] === "{") {
      scanner.position++;
      skipCode(scanner, "}");
      attributes.set("{}", "");
      continue;
    }
    const key = scanner.take(ATTRIBUTE)?.[0];
    if (key === undefined) throw scanner.unclosed(`the tag <${name}`, start);
    attributes.set(key, scanner.take(EQUALS) ? readValue(scanner, braces) : "");
  }
}

function readValue(scanner: Scanner, braces: Braces): string {
  const { text, position: start } = scanner;
  const first = text[start];
  if (first === "`" && braces === "unquoted") {
    scanner.position++;
    scanner.close("`", "this attribute's value", start);
    return text.slice(start, scanner.position);
  }
  const quote = first === '"' || first === "'" ? first : "";
  scanner.position += quote.length;
  for (let match; (match = scanner.take(IN_VALUE[quote]));) {
    if (match[0] !== "{") {
      scanner.position = match.index + quote.length;
      return text.slice(start + quote.length, match.index);
    }
    if (braces === "anywhere" || (braces === "unquoted" && !quote)) skipCode(scanner, "}");
  }
  throw scanner.unclosed("this attribute's value", start);
}

/** Moves past the content of an element that holds plain text, and past its closing tag. */
export function readRawText(scanner: Scanner, { name, start: opening, isEmpty }: Tag): Span {
  const start = scanner.position;
  if (isEmpty) return { start, end: start };
  const closer = scanner.take(new RegExp(`</${name.replace(/\W/g, "\\$&")}\\s*>`, "g"));
  if (!closer) throw scanner.unclosed(`<${name}>`, opening);
  return { start, end: closer.index };
}

/** The elements around a place. Closing one also closes those inside it, as `</ul>` does `<li>`. */
export class OpenElements {
  readonly all: Pick<Tag, "name" | "start">[] = [];
  readonly #counts = new Map<string, number>();

  has(name: string): boolean {
    return Boolean(this.#counts.get(name));
  }

  open(tag: Pick<Tag, "name" | "start">): void {
    this.all.push(tag);
    this.#counts.set(tag.name, (this.#counts.get(tag.name) ?? 0) + 1);
  }

  close(name: string): void {
    if (!this.has(name)) return;
    for (let last; last !== name;) {
      last = this.all.pop()!.name;
      this.#counts.set(last, this.#counts.get(last)! - 1);
    }
  }
}
