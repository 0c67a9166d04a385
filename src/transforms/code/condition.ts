import { type Code, type Refusal, type Subject, UsageError } from "../../engine/index.ts";
import { lacksParameter } from "../message.ts";
import { parseReference } from "../reference.ts";
import { hookOption } from "./hook.ts";
import { type Names, Snippet } from "./snippet.ts";

const BROWSER_GLOBALS = ["window", "document", "location", "navigator", "localStorage", "self"];
const isGlobal = (name: string): boolean => name in globalThis || BROWSER_GLOBALS.includes(name);

/** `./checks.ts#isEmpty` or `Number.isNaN`, as opposed to `ret.ok` or `verbose`. */
function isPredicate(text: string): boolean {
  const reference = parseReference(text);
  if (reference?.module !== undefined) return true;
  if (!reference || reference.call !== undefined) return false;
  const member = (owner: unknown, key: string): unknown =>
    (owner as Record<string, unknown>)?.[key];
  return typeof reference.name.split(".").reduce(member, globalThis) === "function";
}

/** `--if`, as a function of `tested`: the result, or the error. */
export function condition(
  text: string,
  tested: "ret" | "err",
  names: Names,
): (subject: Subject) => Code | Refusal {
  if (isPredicate(text)) return hookOption("--if", text, names)!.value;
  const snippet = new Snippet("--if", text, "expression");
  const other = tested === "ret" ? "err" : "ret";
  if (snippet.awaits) throw new UsageError("--if: the condition cannot await");
  if (snippet.freeNames.has(other)) {
    throw new UsageError(`--if: with these messages the condition sees ${tested}, not ${other}`);
  }
  const needed = [...snippet.freeNames].filter(
    (name) => name !== tested && name !== "arguments" && !names.has(name) && !isGlobal(name),
  );
  const parameter = snippet.freeNames.has(tested) ? tested : "";
  return (subject) => {
    const missing = needed.find((name) => !subject.sees(name));
    if (missing !== undefined) return lacksParameter(missing);
    const body = snippet.print(subject, names);
    // These read, or parse, only in parentheses after `=>`.
    const isBare = !/^\{|,/.test(body.replace(/\([^]*\)|\[[^]*\]|"[^]*"|'[^]*'|`[^]*`/g, ""));
    return snippet.refusal(subject) ?? { code: `(${parameter}) => ${isBare ? body : `(${body})`}` };
  };
}
