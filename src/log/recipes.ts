// Ready set-ups. Each puts its level on `log` and not on the sinks, so `setLevel` can lower it.
import type { Format } from "./formats/format.ts";
import { jsonFormat } from "./formats/json.ts";
import { lineFormat } from "./formats/line.ts";
import type { Threshold } from "./record.ts";
import { check, checkOptions, oneOf, TEXT, THRESHOLD } from "./settings.ts";
import type { LogOptions } from "./setup.ts";
import { consoleSink, type ConsoleSinkOptions } from "./sinks/console.ts";
import { fileSink, type FileSinkOptions } from "./sinks/file.ts";

export interface EnvSettings {
  /** A level, and those of named loggers: `warn,db=debug`. Default: `info`. */
  level?: string;
  /** A path, `stdout` or `stderr`. Default: `stderr`. */
  file?: string;
  /** `line` or `json`. Default: `line`. */
  format?: string;
}

const FORMATS: Record<string, () => Format> = { line: lineFormat, json: jsonFormat };

export function consoleRecipe({ level = "info", ...rest }: ConsoleSinkOptions = {}): LogOptions {
  return { level, sinks: [consoleSink(rest)] };
}

export function fileRecipe(path: string, options: FileSinkOptions = {}): LogOptions {
  const { level = "info", ...rest } = options;
  return { level, sinks: [fileSink(path, rest)] };
}

/** Everything in one file, and the errors also in another. */
export function splitRecipe(path: string, errors: string, options?: FileSinkOptions): LogOptions {
  const { level, sinks } = fileRecipe(path, options);
  return { level, sinks: [...sinks!, fileSink(errors, { ...options, level: "error" })] };
}

/** By default, files of 10 MB, of which 10 old ones are kept and all but the newest gzipped. */
export function rotatedRecipe(path: string, options: FileSinkOptions = {}): LogOptions {
  const rotate = { size: "10M" as const, keep: 10, gzip: true, ...options.rotate };
  return fileRecipe(path, { ...options, rotate });
}

/** `variables` names an environment variable for each setting. `defaults` serve where it is unset. */
export function envRecipe(variables: EnvSettings, defaults: EnvSettings = {}): LogOptions {
  for (const given of [variables, defaults]) {
    checkOptions("envRecipe", given, { level: TEXT, file: TEXT, format: TEXT });
  }
  function read(setting: keyof EnvSettings, otherwise: string): [value: string, source: string] {
    const variable = variables[setting];
    const value = variable && process.env[variable]?.trim();
    return value ? [value, variable] : [defaults[setting] ?? otherwise, `the default ${setting}`];
  }

  const [formatName, formatSource] = read("format", "line");
  check(formatSource, formatName.toLowerCase(), oneOf(Object.keys(FORMATS)));
  const format = FORMATS[formatName.toLowerCase()]();
  const [file] = read("file", "stderr");
  const isStream = file === "stdout" || file === "stderr";
  const { "": level = "info", ...levels } = {
    ...parseLevels(defaults.level ?? "info", "the default level"),
    ...parseLevels(...read("level", "info")),
  };
  const sink = isStream ? consoleSink({ stream: file, format }) : fileSink(file, { format });
  return { level, levels, sinks: [sink] };
}

function parseLevels(text: string, source: string): Record<string, Threshold> {
  const entries = text.split(",").map((part) => {
    const at = part.lastIndexOf("=");
    const level = part.slice(at + 1).trim();
    check(`a level in ${source}`, level.toLowerCase(), THRESHOLD);
    return [part.slice(0, Math.max(at, 0)).trim(), level.toLowerCase()];
  });
  return Object.fromEntries(entries);
}
