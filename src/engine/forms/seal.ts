/**
 * The words and operators of some code: what is left when all that formatters and `eslint --fix`
 * change (white space, quotes, brackets, separators, `let`, the spelling of numbers) is dropped.
 */
export function fingerprint(code: string): string {
  const tokens = code.match(
    /0[xob][\da-f_]+|\.?\d[\d_.]*(?:e[+-]?\d+)?|[\w$]+|[^\s"'`\\()[\]{};,.]/gi,
  );
  return (tokens ?? [])
    .map((token) => (token === "let" ? "const" : /^\.?\d/.test(token) ? number(token) : token))
    .join(" ");
}

const number = (token: string): string => String(Number(token) || token.replace(/^[0.]+$/, "0"));

/** A checksum (FNV-1a) that goes into the source beside a user's code, to show later edits of it. */
export function seal(code: string): string {
  let hash = 0x811c9dc5;
  for (const char of fingerprint(code)) hash = Math.imul(hash ^ char.codePointAt(0)!, 0x01000193);
  return (hash >>> 0).toString(36).padStart(6, "0").slice(-6);
}
