// A string that was hidden once stays hidden while its call runs, under whatever name it comes back.
import type { Frame } from "../core/shared.ts";
import type { Printer } from "./printer.ts";
import type { Hide } from "./secret-shapes.ts";

/** Notes a hidden string, and the parts that code tends to cut from it: `Bearer …`, `a=…; b=…`. */
export function noteSecret(printer: Printer, whole: string): void {
  const secret = whole.slice(0, 600).trim();
  if (printer.known?.includes(secret) || printer.found?.includes(secret) || secret === "") return;
  const found = (printer.found ??= []);
  if (found.length > 100) return;
  found.push(secret);
  for (const part of secret.split(/[\s;,&=]+/, 8)) {
    if (part.length >= 8 && part !== secret) found.push(part);
  }
}

/** The lists never change, since a callee may still use the one that its caller has let go of. */
export function addSecrets(frame: Frame, found: string[]): void {
  frame.secrets = found.concat(frame.secrets ?? []).slice(0, 200);
}

/** Timers and promises keep a frame long after its call. */
export function closeFrame(frame: Frame): void {
  frame.secrets = undefined;
  frame.open = false;
}

export function findKnown(text: string, known: readonly string[], hide: Hide): void {
  for (const secret of known) {
    if (text === secret || (text.length >= 8 && secret.includes(text))) return hide(0, text.length);
    if (secret.length < 3) continue;
    // The text may hold only the start of it.
    const head = secret.slice(0, 16);
    for (let at = text.indexOf(head); at >= 0; at = text.indexOf(head, at + head.length)) {
      let length = head.length;
      while (length < secret.length && text[at + length] === secret[length]) length++;
      const isInWord = /[A-Za-z\d]/.test(text.charAt(at - 1) + text.charAt(at + length));
      if (length >= 8 || !isInWord) hide(at, secret.length >= 600 ? Infinity : length);
    }
  }
}

/** The text up to `end`, with `[redacted]` for each part that `find` hides. Nothing if it hides none. */
export function withHidden(
  text: string,
  end: number,
  find: (hide: Hide) => void,
): string | undefined {
  let hidden: Uint8Array | undefined;
  find((from, length) => (hidden ??= new Uint8Array(end)).fill(1, from, from + length));
  if (hidden === undefined) return undefined;
  let shown = "";
  for (let at = 0; at < end; at++) {
    if (!hidden[at]) shown += text[at];
    else if (!hidden[at - 1]) shown += "[redacted]";
  }
  return shown;
}
