export interface Placeholder {
  /** `{user.id}` is `["user", "id"]`. */
  path: string[];
  /** Written `{x:?}`. */
  quoted: boolean;
  /** The index of the opening brace in the text. */
  at: number;
}

export type TemplatePart = string | Placeholder;

export const BUILT_IN_PLACEHOLDERS: readonly string[] = [
  "fn",
  "file",
  "args",
  "ret",
  "err",
  "elapsed",
  "count",
];

/** Splits a message into text and placeholders. Throws a SyntaxError that gives the column. */
export function parseTemplate(text: string): TemplatePart[] {
  const parts: TemplatePart[] = [];
  let literal = "";
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char !== "{" && char !== "}") {
      literal += char;
    } else if (text[at + 1] === char) {
      literal += char;
      at++;
    } else {
      const close = text.indexOf("}", at);
      if (char === "}" || close < 0) {
        throw new SyntaxError(
          `unbalanced "${char}" at column ${at + 1}: write "${char}${char}" for a brace`,
        );
      }
      if (literal) parts.push(literal);
      parts.push(parsePlaceholder(text.slice(at + 1, close), at));
      literal = "";
      at = close;
    }
  }
  if (literal) parts.push(literal);
  return parts;
}

function parsePlaceholder(inside: string, at: number): Placeholder {
  const match = /^([\p{ID_Start}$_][\p{IDC}$]*(?:\.[\p{IDC}$]+)*)(:\?)?$/u.exec(inside);
  if (!match) {
    throw new SyntaxError(
      `malformed placeholder "{${inside}}" at column ${at + 1}: write {name}, {name.key} or {name:?}, or "{{" for a brace`,
    );
  }
  return { path: match[1].split("."), quoted: match[2] !== undefined, at };
}
