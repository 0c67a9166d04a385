// Finds where JavaScript ends, without parsing it.
import type { Scanner } from "./scanner.ts";

const TOKEN = /\/\/.*|\/\*|---|[\w$\u0080-\uffff]+|\S/g;
const BEFORE_OPERAND =
  /^(?:[^\w$\u0080-\uffff)\]}"'`<]|return|typeof|case|in|of|void|await|yield|else|do)$/;
const IN_STRING = { '"': /\\\r?[^]|["\n]/g, "'": /\\\r?[^]|['\n]/g };
const IN_TEMPLATE = /\\[^]|`|\$\{/g;
const IN_PATTERN = /\\.|[[\]/\n]/g;
const ENDS_LINE = /[ \t]*(?:\r?\n|$)/y;

/**
 * Moves past the `}` or `---` that ends the code, and returns where that starts.
 * `markup` is called at each `<` that starts an element.
 */
export function skipCode(scanner: Scanner, closer: "}" | "---", markup?: () => void): number {
  const { text } = scanner;
  const start = scanner.position - closer.length;
  let [depth, previous, previousEnd] = [0, "(", scanner.position];
  for (let match; (match = scanner.take(TOKEN));) {
    const { 0: token, index } = match;
    if (token === closer && depth === 0 && closer === "}") return index;
    if (token === closer && closer === "---") {
      if (text.slice(previousEnd, index).includes("\n") || scanner.take(ENDS_LINE)) return index;
    }
    if (token === "/*") scanner.close("*/", "this comment", index);
    if (token.startsWith("//") || token === "/*") continue;
    // In `a! / b` and `a++ / b` the sign belongs to the operand before it.
    const isPostfix = /^(?:[\w)\]]!|\+\+|--)$/.test(text.slice(previousEnd - 2, previousEnd));
    const startsOperand = BEFORE_OPERAND.test(previous) && !isPostfix;
    previous = token;
    if (token === "{") depth++;
    else if (token === "}") depth--;
    else if (token === '"' || token === "'") skipString(scanner, token);
    else if (token === "`") skipTemplate(scanner, index);
    else if (token === "/" && startsOperand) {
      skipPattern(scanner);
      previous = ")";
    } else if (token === "<" && markup && startsOperand && /[a-z>!]/i.test(text[index + 1])) {
      scanner.position = index;
      markup();
      // Astro lets another element follow.
      previous = ",";
    }
    previousEnd = scanner.position;
  }
  throw scanner.unclosed(closer === "}" ? "this {" : "the frontmatter", start);
}

/** Like a pattern, it ends with its line at the latest, so that a wrong guess does not spread. */
function skipString(scanner: Scanner, quote: '"' | "'"): void {
  while (scanner.take(IN_STRING[quote])?.[0][0] === "\\");
}

function skipTemplate(scanner: Scanner, start: number): void {
  for (let match; (match = scanner.take(IN_TEMPLATE));) {
    if (match[0] === "`") return;
    if (match[0] === "${") skipCode(scanner, "}");
  }
  throw scanner.unclosed("this template literal", start);
}

function skipPattern(scanner: Scanner): void {
  let inClass = false;
  for (let sign; (sign = scanner.take(IN_PATTERN)?.[0]);) {
    if (sign === "\n" || (sign === "/" && !inClass)) return;
    if (sign === "[" || sign === "]") inClass = sign === "[";
  }
}
