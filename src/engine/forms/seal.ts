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

const SIMPLE_OBJECT = /\{\s*(?:[\w$]+(?:\s*:\s*[\w$]+)?\s*(?:,\s*|(?=\})))*\}/g;
const PAIR = /([\w$]+)\s*:\s*([\w$]+)/g;

/** Each further pair doubles the readings to try. */
const MAX_PAIRS = 8;

/** Code as it was sealed, and as it would be written after the renames since. */
export interface Unsealed {
  before(code: string): string;
  now(code: string): string;
}

/** Nothing if the code was edited, other than by an editor's rename: `{ id }` → `{ id: orderId }`. */
export function unseal(code: string, checksum: string | undefined): Unsealed | undefined {
  if (seal(code) === checksum) return { before: (it) => it, now: (it) => it };
  const pairs = [...new Set(simpleObjectsIn(code).flatMap((it) => it.match(PAIR) ?? []))]
    .filter((pair) => !/:\s*(?:\d|(?:true|false|null|undefined)$)/.test(pair))
    .slice(0, MAX_PAIRS);
  for (let subset = 1; subset < 2 ** pairs.length; subset++) {
    const renamed = pairs.filter((_, index) => subset & (1 << index));
    const keeping = (side: 0 | 1) => (text: string) =>
      text.replace(SIMPLE_OBJECT, (object) =>
        object.replace(PAIR, (pair, ...sides: string[]) =>
          renamed.includes(pair) ? sides[side] : pair,
        ),
      );
    if (seal(keeping(0)(code)) === checksum) return { before: keeping(0), now: keeping(1) };
  }
  return undefined;
}

/** Each `{ a, b: c }` in some code. */
export const simpleObjectsIn = (code: string): string[] => code.match(SIMPLE_OBJECT) ?? [];
