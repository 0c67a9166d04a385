// The parts of a printed value that may be an accident of one run.

const STAMP = String.raw`\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d(?:\.\d+)?Z?)?`;
const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:\.\d+)?`;
const FLOAT = String.raw`\d+\.\d+(?:e-\d+)?`;
/** `/api/users` is no file, so a path must begin where projects and temporary files are kept. */
const TOPS =
  "tmp|var|private|home|Users|root|mnt|opt|srv|work|workspaces?|builds?|github|usr|Volumes";
const PATH = String.raw`(?:\/(?:${TOPS})\/|[A-Za-z]:(?:\\\\|\/(?!\/)))[^\s"'\x60,;:()<>[\]{}]*`;

const TOKEN = new RegExp(
  String.raw`((?<!\w)(?:${STAMP}|${CLOCK}|${FLOAT}|${PATH})|[\w-]{16,}|\w[\w-]*)`,
);
/** Most words have no digit, and most numbers are short: the search passes over both. */
const CANDIDATE = new RegExp(
  String.raw`(?<!\w)(?:${STAMP}|${FLOAT}|${PATH}|(?=[A-Za-z_-]*\d)[\w-]{8,})`,
  "g",
);

/** A much quicker search, which most short texts fail. */
const MAY_HAVE_CANDIDATE = /[./\\]|[\w-]{8}/;

export type Kind = "time" | "clock" | "float" | "path" | "integer" | "word";

const KINDS: [Kind, RegExp][] = [
  ["time", new RegExp(`^(?:${STAMP}|1\\d{9}(?:\\d{3}){0,2})$`)],
  ["integer", /^\d+(?:ms)?$/],
  ["float", new RegExp(`^${FLOAT}$`)],
  ["clock", new RegExp(`^${CLOCK}$`)],
  ["path", /^(?:\/|[A-Za-z]:)/],
];

export function kindOf(token: string): Kind {
  return KINDS.find(([, pattern]) => pattern.test(token))?.[0] ?? "word";
}

/** Tokens stand at the odd places, and what parts them at the even ones. */
export function tokenize(text: string): string[] {
  return text.split(TOKEN);
}

/** The text with `#` for whatever may be noise. It hides too much, so it is good only for pairing. */
export function mask(text: string, seen: (token: string) => void): string {
  if (!MAY_HAVE_CANDIDATE.test(text)) return text;
  return text.replace(CANDIDATE, (token) => {
    if (/^\d+\.\d{1,3}$/.test(token) || !(/[.:/]|\d{4}/.test(token) || looksRandom(token))) {
      return token;
    }
    seen(token);
    return "#";
  });
}

/** `k3j9x2`, `V1StGXR8_Z5jdHi6B`, a UUID; not `user12`, `sha256` or `toLowerCase`. */
export function looksRandom(word: string): boolean {
  if (word.length < 6) return false;
  if (/^(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{8,}$/.test(word)) return true;
  const switches = word.match(/\d(?=[a-z])|[a-z](?=\d)/gi)?.length ?? 0;
  const humps = word.match(/[a-z][A-Z](?![a-z]{2})/g)?.length ?? 0;
  return (
    switches + humps >= (/[a-z]{4}/.test(word) && /^[a-z]{3,}\d+[A-Z]?[a-z]{3}/.test(word) ? 3 : 2)
  );
}

export const isUuid = (word: string): boolean =>
  /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i.test(word);

/** Milliseconds since 1970, and the step in which the token counts them. */
export function timeOf(token: string): { at: number; step: number } {
  if (token.includes("-")) {
    return { at: Date.parse(token.replace(" ", "T")), step: token.length === 10 ? 86_400_000 : 1 };
  }
  return { at: Number(token) * 10 ** (13 - token.length), step: 1 };
}

/** 0.30000000000000004 and 0.4285714285714286 come from arithmetic. `Math.random()` gives no such. */
export function isSimpleFraction(value: number): boolean {
  let [rest, earlier, denominator] = [value, 0, 1];
  while (denominator <= 10_000) {
    const scaled = value * denominator;
    if (Math.abs(scaled - Math.round(scaled)) <= scaled * 2e-15) return true;
    rest = 1 / (rest - Math.floor(rest));
    [earlier, denominator] = [denominator, Math.floor(rest) * denominator + earlier];
  }
  return false;
}
