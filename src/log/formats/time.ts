const two = (number: number): string => String(number).padStart(2, "0");

/** Each reads a date that is already shifted to the zone, by `offset` minutes. */
const FIELDS: Record<string, (date: Date, offset: number) => string> = {
  "%Y": (date) => String(date.getUTCFullYear()),
  "%m": (date) => two(date.getUTCMonth() + 1),
  "%d": (date) => two(date.getUTCDate()),
  "%H": (date) => two(date.getUTCHours()),
  "%M": (date) => two(date.getUTCMinutes()),
  "%S": (date) => two(date.getUTCSeconds()),
  "%z": (_, offset) =>
    `${offset < 0 ? "-" : "+"}${two(Math.trunc(Math.abs(offset) / 60))}:${two(Math.abs(offset) % 60)}`,
  "%%": () => "%",
};
const FRACTIONS = ["%3f", "%6f"];

/** Gives a function from a record's time to text. `pattern` is as in `%H:%M:%S.%3f`. */
export function timeFormat(pattern: string, { utc = false }: { utc?: boolean } = {}): TimeFormat {
  const tokens: string[] = pattern.match(/%[36]f|%.?|[^%]+/gs) ?? [];
  const known = [...Object.keys(FIELDS), ...FRACTIONS];
  const unknown = tokens.find((token) => token.startsWith("%") && !known.includes(token));
  if (unknown) {
    throw new TypeError(
      `fnwrap/log: the time pattern "${pattern}" has ${unknown}, which is none of ${known.join(" ")}`,
    );
  }

  // Texts, and the digit counts of fractions. They are worked out once a second.
  let parts: (string | number)[] = [];
  let partsSecond: number | undefined;
  function partsAt(second: number): (string | number)[] {
    const offset = utc ? 0 : -new Date(second * 1000).getTimezoneOffset();
    const date = new Date((second + offset * 60) * 1000);
    const joined: (string | number)[] = [""];
    for (const token of tokens) {
      if (FRACTIONS.includes(token)) joined.push(Number(token[1]), "");
      else joined[joined.length - 1] += token[0] === "%" ? FIELDS[token](date, offset) : token;
    }
    return joined;
  }

  return (time) => {
    const micros = Math.round(time * 1000);
    const second = Math.floor(micros / 1e6);
    if (second !== partsSecond) parts = partsAt((partsSecond = second));
    const fraction = String(1e6 + micros - second * 1e6);
    let text = "";
    for (const part of parts) text += typeof part === "string" ? part : fraction.slice(1, part + 1);
    return text;
  };
}

export type TimeFormat = (time: number) => string;

export const isoTime: TimeFormat = timeFormat("%Y-%m-%dT%H:%M:%S.%6fZ", { utc: true });

const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(\.\d+)? ?(Z|[+-]\d\d:\d\d)?$/;

/** NaN for a pattern that does not give a whole date and time in the usual order. */
export function parseTime(text: string, utc: boolean): number {
  const match = DATE_AND_TIME.exec(text);
  if (!match) return NaN;
  const [, date, time, fraction = "0", zone = utc ? "Z" : ""] = match;
  return (Date.parse(`${date}T${time}${zone}`) * 1000 + Math.round(Number(fraction) * 1e6)) / 1000;
}
