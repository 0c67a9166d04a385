import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { UsageError } from "../../engine/index.ts";

export type { Node };

export interface Property {
  name: string;
  key: Node;
  value: Node;
}

const SYNTAX: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not JSON; write keys and text in double quotes, as in "paths": ["src"]',
  PropertyNameExpected: "a key in double quotes is missing",
  ValueExpected: "a value is missing",
  ColonExpected: "a colon is missing after the key",
  CommaExpected: "a comma is missing before this",
  CloseBraceExpected: "a } is missing",
  CloseBracketExpected: "a ] is missing",
  EndOfFileExpected: "there is more after the closing }; remove it",
  UnexpectedEndOfComment: "the comment never ends; add */",
  UnexpectedEndOfString: 'the text does not end on its line; add a ", or write a line break as \\n',
  InvalidEscapeCharacter: "a backslash must be doubled; paths take / on every system",
  InvalidUnicode: "a backslash must be doubled; paths take / on every system",
  InvalidCharacter: "text cannot hold a control character; write a tab as \\t",
};

/** JSON with comments and trailing commas, whose faults name their line. */
export class Document {
  readonly root: Node;
  readonly #text: string;
  readonly #name: string;

  constructor(text: string, name: string) {
    this.#text = text;
    this.#name = name;
    const errors: ParseError[] = [];
    const root = this.#parse(errors);
    const [first] = errors;
    if (!root && (!first || printParseErrorCode(first.error) === "ValueExpected")) {
      throw this.error({ offset: 0 }, 'the file holds no settings; start with { "rules": [] }');
    }
    if (first) {
      const conflict = /^<{7}/m.exec(text);
      if (conflict) throw this.error({ offset: conflict.index }, "unresolved merge conflict");
      throw this.error(first, SYNTAX[printParseErrorCode(first.error)] ?? "this is not JSON");
    }
    this.root = root!;
  }

  #parse(errors: ParseError[]): Node | undefined {
    try {
      return parseTree(this.#text, errors, { allowTrailingComma: true });
    } catch (error) {
      throw error instanceof RangeError ? this.error({ offset: 0 }, "nested too deeply") : error;
    }
  }

  /** `fnwrap.config.json:5` */
  placeOf({ offset }: Pick<Node, "offset">): string {
    return `${this.#name}:${this.#text.slice(0, offset).split("\n").length}`;
  }

  error(at: Pick<Node, "offset">, cause: string): UsageError {
    return new UsageError(`${this.placeOf(at)}: ${cause}`);
  }

  /** The node as it is written, if that is short. */
  describe({ type, offset, length }: Node): string {
    if (type === "array" || type === "object") return type === "array" ? "a list" : "an object";
    return this.#text.slice(offset, offset + length);
  }

  propertiesOf(object: Node): Property[] {
    const properties: Property[] = [];
    for (const { children } of object.children!) {
      const [key, value] = children!;
      const name = key.value as string;
      const earlier = properties.find((property) => property.name === name);
      if (earlier) {
        const place = this.placeOf(earlier.key);
        throw this.error(key, `"${name}" is given twice, first at ${place}; keep one`);
      }
      properties.push({ name, key, value });
    }
    return properties;
  }
}
