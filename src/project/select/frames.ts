import { stripVTControlCharacters } from "node:util";

export interface Frame {
  /** The last part of the function's name, if the stack gives one. */
  name?: string;
  line: number;
  column?: number;
}

export interface FrameWithFile extends Frame {
  /** With forward slashes, and without a URL's host, query and escapes. */
  file: string;
  /** From a server or a bundler, so it is no path on any disk. */
  served: boolean;
}

/** `….ts:3:5`, `….ts?t=17:3:5)`, and `….ts:3:5) {` before an error's properties. */
const POSITION =
  /^(.*\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro))(?:[?#]\S*?)?:(\d+)(?::(\d+))?(\)?)['"]?,?(?: \{)?\s*$/;
const URL_START = /^([a-z][\w+.-]+):\/\/[^/]*/i;
const MAX_LINE_LENGTH = 4000;

/** The frames in a text. Every other line is passed over. */
export function framesIn(text: string): FrameWithFile[] {
  return linesOf(text).flatMap((row) => {
    const match = row.length <= MAX_LINE_LENGTH && POSITION.exec(row);
    if (!match) return [];
    const [, head, line, column, bracket] = match;
    const [label, address] = splitLabel(head, bracket !== "");
    const position = { line: Number(line), column: column ? Number(column) : undefined };
    return { name: nameIn(label), ...position, ...locate(address) };
  });
}

/**
 * A log may hold a stack as one string, escaped any number of times, or as a list of strings. So a
 * line also ends at an escaped line break before `at`, and after each position.
 *
 *     "stack":"Error: x\\n    at add (a.js:5:10)\\n"      Error: x#012    at add (a.js:5:10)#012
 */
function linesOf(text: string): string[] {
  const plain = text.replace(/(\\+)(u[\da-f]{4}|x1b|\/)?/gi, (all, _, code?: string) => {
    if (code === undefined) return all;
    return code === "/" ? code : String.fromCharCode(parseInt(code.slice(1), 16));
  });
  return stripVTControlCharacters(plain.replaceAll("#033", "\x1b"))
    .replace(/(?:\\[nt]|#01[12]|["'`])(?= {0,20}at )/g, "\n")
    .replace(/(:\d+\)?)(?=[\\"'`<]|#01[25]| {1,20}at )(?:(?:\\+[rn]|#01[25])+)?/g, "$1\n")
    .split(/[\r\n]/);
}

function splitLabel(head: string, bracketed: boolean): [label: string, address: string] {
  // V8's `at` and vitest's `❯` may follow a CI log's own prefix.
  const rest = head.replace(/^.*?(?:^|\s)(?:at|❯) (?:async )?/, "").trim();
  const forms = bracketed
    ? // Cart.add (/app/(shop)/cart.js
      [/^(.*?) \((.*)$/, /^()\((.*)$/]
    : [
        // Firefox and Safari: add@https://host/cart.js
        /^(.*?)@([a-z][\w+.-]+:\/\/.*)$/i,
        /^([^\\/]*)@(\/.*)$/,
        // vitest: Cart.add src/cart.ts
        ...(head.includes("❯ ") ? [/^((?:new |get |set )?[^\s/\\]+(?: \[as \S+\])?) (.*)$/] : []),
      ];
  const [, label = "", address = rest] = forms.map((form) => form.exec(rest)).find(Boolean) ?? [];
  return [label, address];
}

/** `async Cart.add [as put]`, `new Cart`, `async*load`. Not `Object.<anonymous>` or `load/<`. */
function nameIn(label: string): string | undefined {
  if (/\bnew \S+$/.test(label)) return "constructor";
  return /[#$\p{ID_Continue}]+$/u.exec(label.replace(/ \[as \S+\]$/, ""))?.[0];
}

function locate(address: string): Pick<FrameWithFile, "file" | "served"> {
  const [start, scheme] = URL_START.exec(address) ?? [];
  if (!start) return { file: address.replace(/\\+/g, "/"), served: false };
  // Vite serves a file from outside its root as /@fs/<path>.
  const file = unescaped(address.slice(start.length));
  const served = scheme !== "file" && !file.startsWith("/@fs/");
  return { file: file.replace(/^\/@fs(?=\/)/, "").replace(/^\/(?=[a-z]:)/i, ""), served };
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
