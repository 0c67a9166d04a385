import { type Code, type Subject, UsageError } from "../../engine/index.ts";
import { parseReference } from "../reference.ts";
import { type Names, Snippet } from "./snippet.ts";

export interface Hook {
  /** The reference with its arguments, if it has any. */
  value(subject: Subject): Code;
  /** A call of it, with or without arguments. */
  call(subject: Subject): string;
}

/** Stands for the reference while its arguments are parsed, and is as long as it, for errors. */
const standIn = (length: number): string => "$".repeat(length);

export function hookOption(flag: string, text: string | undefined, names: Names): Hook | undefined {
  if (text === undefined) return undefined;
  const reference = parseReference(text);
  if (!reference) {
    const forms = "./module.ts#name, package#name or a global";
    throw new UsageError(`${flag}: ${JSON.stringify(text)} is not a reference. Write ${forms}`);
  }
  if (reference.call === undefined) {
    return {
      value: (subject) => ({ code: subject.refer(reference) }),
      call: (subject) => `${subject.refer(reference)}()`,
    };
  }
  const head = text.trim().slice(0, -reference.call.length);
  const snippet = parseArguments(flag, head, reference.call);
  const all: Names = new Map([
    ...names,
    [standIn(head.length), (subject: Subject) => subject.refer(reference)],
  ]);
  const call = (subject: Subject): string => snippet.print(subject, all);
  return { value: (subject) => ({ code: call(subject) }), call };
}

function parseArguments(flag: string, head: string, call: string): Snippet {
  try {
    const snippet = new Snippet(flag, standIn(head.length) + call, "expression");
    if (snippet.awaits) throw new UsageError(`${flag}: a reference's arguments cannot await`);
    return snippet;
  } catch (error) {
    throw new UsageError((error as Error).message.replace(standIn(head.length), () => head));
  }
}
