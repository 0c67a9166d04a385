import { environmentVariable } from "./host.ts";

export type Level = NonNullable<Settings["level"]>;

/** Each setting overrides an environment variable. `undefined` goes back to the variable. */
export interface Settings {
  /** `FNWRAP` */
  mode?: "on" | "off" | "on-error" | undefined;
  /** `FNWRAP_FILTER`: which functions print, as in `Cart.*,-Cart.size`. */
  filter?: string | undefined;
  /** `FNWRAP_DEPTH`: how many levels print. */
  depth?: number | undefined;
  /** `FNWRAP_LEVEL`: the default logger's threshold. */
  level?: "trace" | "debug" | "info" | "warn" | "error" | undefined;
  /** `FNWRAP_OUT`: `"stderr"`, `"stdout"` or a path. Here also a function that takes each line. */
  out?: string | ((line: string) => void) | undefined;
  /** `FNWRAP_REDACT`: names to hide, and with a minus to print, as in `pin,-token`. */
  redact?: string | undefined;
}

export function settingNames(): Array<keyof Settings> {
  return ["mode", "filter", "depth", "level", "out", "redact"];
}

export function levelNames(): Level[] {
  return ["trace", "debug", "info", "warn", "error"];
}

/** What the setting must be, when the value is not that. */
export function unmetExpectation(name: keyof Settings, value: unknown): string | undefined {
  switch (name) {
    case "mode":
      return unlessOneOf(["on", "off", "on-error"], value);
    case "level":
      return unlessOneOf(levelNames(), value);
    case "filter":
    case "redact":
      return typeof value === "string" ? undefined : "a string";
    case "depth":
      return typeof value === "number" && value >= 0 && Math.floor(value) === value
        ? undefined
        : "a whole number, 0 or more";
    case "out":
      return typeof value === "function" || (typeof value === "string" && value !== "")
        ? undefined
        : "stderr, stdout, a path or a function";
  }
}

function unlessOneOf(choices: unknown[], value: unknown): string | undefined {
  return choices.includes(value) ? undefined : "one of " + choices.join(", ");
}

/** A bad value must not stop the program, so it is left out and added to `complaints`. */
export function settingsFromEnvironment(complaints: string[]): Settings {
  const settings: Record<string, unknown> = {};
  for (const name of settingNames()) {
    const variable = name === "mode" ? "FNWRAP" : "FNWRAP_" + name.toUpperCase();
    const text = environmentVariable(variable);
    if (text === undefined) continue;
    const isKeyword = name === "mode" || name === "level";
    const value = name === "depth" ? Number(text) : isKeyword ? text.toLowerCase() : text;
    const expected = unmetExpectation(name, value);
    if (expected) complaints.push(`${variable}=${text} is ignored: it must be ${expected}`);
    else settings[name] = value;
  }
  return settings;
}
