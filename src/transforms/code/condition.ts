import type { Refusal } from "../../engine/file.ts";
import type { Site } from "../../engine/decide/subject.ts";
import { UsageError } from "../../engine/errors.ts";
import type { Code } from "../../engine/layer.ts";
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

/** `--if`, as a function of `subject`: the result, or the error. */
export function condition(
  text: string,
  subject: "ret" | "err",
  names: Names,
): (site: Site) => Code | Refusal {
  if (isPredicate(text)) return hookOption("--if", text, names)!.value;
  const snippet = new Snippet("--if", text, "expression");
  const other = subject === "ret" ? "err" : "ret";
  if (snippet.awaits) throw new UsageError("--if: the condition cannot await");
  if (snippet.freeNames.has(other)) {
    throw new UsageError(`--if: with these messages the condition sees ${subject}, not ${other}`);
  }
  const needed = [...snippet.freeNames].filter(
    (name) => name !== subject && name !== "arguments" && !names.has(name) && !isGlobal(name),
  );
  const parameter = snippet.freeNames.has(subject) ? subject : "";
  return (site) => {
    const missing = needed.find((name) => !site.sees(name));
    if (missing !== undefined) return lacksParameter(missing);
    const body = snippet.print(site, names);
    // These read, or parse, only in parentheses after `=>`.
    const isBare = !/^\{|,/.test(body.replace(/\([^]*\)|\[[^]*\]|"[^]*"|'[^]*'|`[^]*`/g, ""));
    return snippet.refusal(site) ?? { code: `(${parameter}) => ${isBare ? body : `(${body})`}` };
  };
}
