import { UsageError } from "../engine/index.ts";
import type { Option } from "../transforms/transform.ts";

/** Checks options against their declaration, and puts them in the form that a transform takes. */
export function readOptions(
  declared: Readonly<Record<string, Option>>,
  given: object,
): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (Object.hasOwn(declared, key)) {
      options[key] = readValue(key, declared[key], value);
      continue;
    }
    // `noRedact` is the flag `--no-redact` in camel case.
    const positive = key.replace(/^no([A-Z])/, (_, letter: string) => letter.toLowerCase());
    if (declared[positive]?.type !== "default-on") {
      const known = Object.keys(declared).join(", ");
      throw new UsageError(`unknown option "${key}"; the options are ${known}`);
    }
    if (readFlag(key, value)) options[positive] = false;
  }
  return options;
}

export function splitList(text: string): string[] {
  return text.split(",").flatMap((item) => item.trim() || []);
}

function readValue(key: string, option: Option, value: unknown): unknown {
  switch (option.type) {
    case "flag":
    case "default-on":
      return readFlag(key, value);
    case "reference":
      return option.repeats ? [value].flat().map((it) => readText(key, it)) : readText(key, value);
    case "list": {
      const items = [value].flat().flatMap((it) => splitList(readText(key, it)));
      if (items.length === 0) throw new UsageError(`${key}: the list is empty`);
      return items.map((item) => readText(key, item, option.choices));
    }
    case "code":
      return [value].flat().every(isNode) ? value : readText(key, value);
    case "text":
      return readText(key, value, option.choices);
  }
}

function readFlag(key: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new UsageError(`${key} must be true or false, not ${describe(value)}`);
}

function readText(key: string, value: unknown, choices?: readonly string[]): string {
  if (typeof value !== "string" && typeof value !== "number") {
    throw new UsageError(`${key} must be text, not ${describe(value)}`);
  }
  if (!choices || choices.includes(String(value))) return String(value);
  throw new UsageError(`${key} must be one of ${choices.join(", ")}, not ${describe(value)}`);
}

function isNode(value: unknown): boolean {
  return typeof (value as { type?: unknown } | null)?.type === "string";
}

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return value !== null && typeof value === "object" ? "an object" : String(value);
}
