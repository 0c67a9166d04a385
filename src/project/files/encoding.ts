import { isUtf8 } from "node:buffer";

export interface Decoded {
  /** With its BOM, if it has one. */
  text: string;
  /** Gives back the very bytes for all that came from `text`. */
  encode(text: string): Buffer;
}

const PRIVATE_USE = { first: 0xe000, last: 0xf8ff };

/** In Latin-1 text: what may be one UTF-8 character, or else one high byte. */
const HIGH_BYTES =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function utf16Order(bytes: Buffer): "little" | "big" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "big" : undefined;
}

/** `toInsert` is text that may be added before encoding. */
export function decode(bytes: Buffer, toInsert = ""): Decoded {
  const order = utf16Order(bytes);
  if (order) return decodeUtf16(bytes, order);
  if (!isUtf8(bytes)) return decodeWithStrayBytes(bytes, toInsert);
  return { text: bytes.toString(), encode: (text) => Buffer.from(text) };
}

/** The parser quotes a character that it rejects, which may be the stand-in for a stray byte. */
export function withoutStandIns(message: string): string {
  return message.replace(/`[\uE000-\uF8FF]`/, "(a byte that is not UTF-8, or a private-use one)");
}

function decodeUtf16(bytes: Buffer, order: "little" | "big"): Decoded {
  const whole = bytes.length - (bytes.length % 2);
  const ordered = (units: Buffer): Buffer => (order === "big" ? units.swap16() : units);
  return {
    text: ordered(Buffer.from(bytes.subarray(0, whole))).toString("utf16le"),
    encode: (text) => Buffer.concat([ordered(Buffer.from(text, "utf16le")), bytes.subarray(whole)]),
  };
}

/**
 * Each byte that is not UTF-8 is stood in for by a private-use character that the file lacks.
 * Reading it all as Latin-1 would garble the UTF-8 beside it, and any text that is inserted.
 */
function decodeWithStrayBytes(bytes: Buffer, toInsert: string): Decoded {
  const base = unusedBlock(bytes.toString() + toInsert);
  const text = bytes.toString("latin1").replace(HIGH_BYTES, (run) => {
    const sequence = Buffer.from(run, "latin1");
    if (isUtf8(sequence)) return sequence.toString();
    return String.fromCharCode(...[...sequence].map((byte) => base + byte - 0x80));
  });
  const standIn = new RegExp(`(${blockPattern(base)})`);
  const encodePart = (part: string, index: number): Buffer =>
    index % 2 ? Buffer.of(part.charCodeAt(0) - base + 0x80) : Buffer.from(part);
  return { text, encode: (changed) => Buffer.concat(changed.split(standIn).map(encodePart)) };
}

function unusedBlock(text: string): number {
  for (let base = PRIVATE_USE.first; base < PRIVATE_USE.last; base += 0x80) {
    if (!new RegExp(blockPattern(base)).test(text)) return base;
  }
  throw new Error("the file is not text in a known encoding");
}

function blockPattern(base: number): string {
  return `[${String.fromCharCode(base)}-${String.fromCharCode(base + 0x7f)}]`;
}
