// Finds secrets inside a text by their looks. The text is a few hundred characters at most, and may
// be the start of a longer one, so each pattern also accepts a secret that its end cuts off.
import { secrecyOfText } from "./secret-names.ts";

export type Hide = (from: number, length: number) => void;

/** Lets most strings by with one test. */
export function mayHaveShape(text: string): boolean {
  return (
    text.length > 5 &&
    /=|:[ "'\\]|["']:|:\/\/[^/]*[@:]|eyJ|earer |EARER |Basic |-----|[_-][\w-]{16}|AKIA/.test(text)
  );
}

export function findShapes(text: string, hide: Hide): void {
  // In each, the first group stays and the second is hidden.
  const shapes = [
    /(:\/\/[^\s/:@]*:)([^\s/?#"]+(?=@)|(?!\d+\b)(?:[^\s"]+(?=@)|\S{300,}$))/g,
    /(:\/\/)([\w-]{20,})(?=@)/g,
    /(\bbearer +)(?!(?:tokens?|auth[a-z]*|scheme|header)(?![\w-])|realm=)([\w.~+/-]+=*)/gi,
    /(\bBasic +)(?![A-Z]?[a-z]+\b(?![+/=]))([\w+/-]{6,}=*)/g,
    /()(eyJ[\w-]{5,}(?:(?:\.[\w-]*){2,4}|\.[\w-]*$)|eyJ[\w-]{300,}$)/g,
    /(-----BEGIN [A-Z ]{0,20}PRIVATE KEY[A-Z ]{0,6}-----)([^]*?)(?=-----END|$)/g,
    /(\b)((?:[sr]k_(?:live|test)_|sk-|gh[pousr]_|github_pat_|xox[abp]-|AKIA)[\w-]{16,})/g,
  ];
  for (const shape of shapes) {
    for (let match; (match = shape.exec(text));)
      hide(match.index + match[1].length, match[2].length);
  }
  const assignment = /\b([\w-]{2,64})(\\?["']|\]|%5D)?( ?[=:] ?)(\\?["'])?/g;
  for (let match; (match = assignment.exec(text));) {
    const from = assignment.lastIndex;
    const value = secretAssigned(match, text[match.index - 1], text.slice(from));
    if (value) hide(from, value.length);
  }
}

/** The value in `?token=…&`, `;Password=…;`, `"secret":"…"` or `Cookie: …`. */
function secretAssigned(match: string[], before: string, rest: string): string | undefined {
  const { 1: name, 2: closing, 3: sign, 4: quote } = match;
  const isQuery = before === "?" || before === "&" || before === "#";
  const secrecy = secrecyOfText(name);
  const take = (pattern: RegExp): string | undefined => pattern.exec(rest)?.[0];
  if (secrecy === 0) {
    const isSigned = isQuery && /(^|[-_])(key|sig|signature)$|^(code|sid|session)$/i.test(name);
    return isSigned ? take(name === "code" ? /^[^&#\s"']{6,}/ : /^[^&#\s"']+/) : undefined;
  }
  if (secrecy === 1 && /^(include|omit|same-origin)\b/.test(rest)) return undefined;
  if (quote)
    return take(
      quote === '"' ? /^(\\.|[^"])*/ : quote === "'" ? /^(\\.|[^'])*/ : /^.*?(?=\\["']|$)/,
    );
  if (sign.includes("=")) {
    if (isQuery) return take(/^[^&#\s"]+/);
    return take(before === ";" ? /^\{[^}]*\}|^[^;\n]+/ : /^[^;\n=]+(?=;)|^[^=&;\s"][^&;\s"]*/);
  }
  if (closing) return secrecy === 3 ? take(/^\d+/) : undefined;
  // Not `auth:login`, and not `Unexpected token: }`.
  if (!sign.endsWith(" ")) return undefined;
  return take(secrecy === 1 ? /^[\w.~+/=-]{12,}/ : /^[^\r\n"]+/);
}
