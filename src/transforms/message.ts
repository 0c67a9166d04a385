import {
  type CallLayer,
  type Fn,
  hasKeysAbove,
  keysAbove,
  type Refusal,
  type Subject,
  UsageError,
} from "../engine/index.ts";
import { isSecretName } from "../runtime/values/secrets.ts";
import { BUILT_IN_PLACEHOLDERS, parseTemplate } from "../runtime/values/template.ts";
import type { Transform } from "./transform.ts";

/** When a message is printed decides which placeholders have a value. */
export type Moment = "before" | "after" | "error";

const UNAVAILABLE: Record<Moment, readonly string[]> = {
  before: ["ret", "err", "elapsed"],
  after: ["err"],
  error: ["ret"],
};

/** What a message needs from the function that it is put into. */
export interface Message {
  builtIns: string[];
  parameters: string[];
}

export function pointAt(text: string, offset: number): string {
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  const [line] = text.slice(lineStart).split("\n");
  return `\n  ${line}\n  ${" ".repeat(offset - lineStart)}^`;
}

export function checkMessage(flag: string, text: string | undefined, moment: Moment): Message {
  const message: Message = { builtIns: [], parameters: [] };
  for (const part of text === undefined ? [] : parts(flag, text)) {
    if (typeof part === "string") continue;
    const [root, member] = part.path;
    if (UNAVAILABLE[moment].includes(root)) {
      throw new UsageError(
        `${flag}: {${root}} has no value in this message${pointAt(text!, part.at)}`,
      );
    }
    if (root === "args" && member !== undefined) message.parameters.push(member);
    else if (BUILT_IN_PLACEHOLDERS.includes(root)) message.builtIns.push(root);
    else message.parameters.push(root);
  }
  return message;
}

function parts(flag: string, text: string): ReturnType<typeof parseTemplate> {
  try {
    return parseTemplate(text);
  } catch (error) {
    throw new UsageError(`${flag}: ${(error as Error).message}\n  ${text}`);
  }
}

export const lacksParameter = (name: string): Refusal => ({
  code: "missing-parameter",
  reason: `it has no parameter named "${name}"`,
});

/** What these messages add to a layer, or why the function cannot have them. */
export function messageNeeds(
  messages: readonly Message[],
  subject: Subject,
  shown: readonly string[],
  keys: KeysToList,
): Pick<CallLayer, "options" | "shown" | "hidden"> | Refusal {
  const { fn, file } = subject;
  const hidden: string[] = [];
  messages.forEach(({ parameters }) => hidden.push(...parameters));
  const missing = hidden.find((name) => !fn.parameters.includes(name));
  if (missing !== undefined) return lacksParameter(missing);
  const has = (name: string): boolean => messages.some(({ builtIns }) => builtIns.includes(name));
  // Calls are counted by file and name, since a hoisted function can have no variable of its own.
  const nth = has("count") ? subject.namesakesBefore() : 0;
  const path = has("file") || has("count") ? (file.pathInPackage ?? file.path) : undefined;
  // Without {args}, only the parameters that are named need to be passed.
  const printed = has("args") ? shown : hidden;
  const under = keysOver(fn, printed.concat(hidden), keys);
  return {
    shown: printed,
    hidden,
    options: { file: path, nth: nth > 0 ? nth + 1 : undefined, under },
  };
}

type KeysToList = "none" | "secret" | "all";

/** A run leaves no diff, so it can list every key for the names that `FNWRAP_REDACT` adds. */
export const keysToList = ({ redact }: PrintOptions, isRun = false): KeysToList =>
  redact === false ? "none" : isRun ? "all" : "secret";

/** `["plain:password"]` for `({ password: plain })`, since the runtime sees only the variable. */
function keysOver(fn: Fn, passed: readonly string[], which: KeysToList): string[] | undefined {
  if (which === "none" || !hasKeysAbove(fn)) return undefined;
  const entries: string[] = [];
  passed.forEach((name, index) => {
    if (passed.indexOf(name) < index) return;
    for (const key of keysAbove(fn, name)) {
      const isListed = which === "all" || (isSecretName(key) && !isSecretName(name));
      if (key !== name && isListed) entries.push(`${name}:${key}`);
    }
  });
  return entries.length > 0 ? entries : undefined;
}

export interface PrintOptions {
  followPromises?: boolean;
  redact?: boolean;
}

export const printOptions: Transform<PrintOptions>["options"] = {
  followPromises: {
    type: "flag",
    help: "wait for a plain promise that a non-async function returns",
  },
  redact: { type: "default-on", help: "print secrets too" },
};

export const printSettings = (options: PrintOptions): CallLayer["options"] => ({
  followPromises: options.followPromises || undefined,
  redact: options.redact === false ? false : undefined,
});
