import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { decodeText } from "../../text/decode.ts";
import type { Rule } from "../../transforms/sync.ts";
import { isFile, realPath, shownPath, statOf, upFrom } from "../files/paths.ts";
import { describeError } from "../files/system-errors.ts";
import type { Task } from "../task.ts";

export const CONFIG_NAME = "fnwrap.config.json";

export interface Config extends Pick<Task, "runtime" | "format"> {
  /** The file, as messages show it. */
  name: string;
  /** Where its paths and references start. Absolute, with links resolved. */
  folder: string;
  ignore: string[];
  rules?: ConfigRule[];
  typecheck?: boolean;
}

/** A place is `file:line`. */
export interface ConfigRule extends Rule {
  paths: { text: string; place: string }[];
  ignore: string[];
  place: string;
  /** By key. */
  places: Record<string, string>;
}

/** The config that `--config` names, or else the nearest one, from `cwd` up to the repository's top. */
export async function loadConfig(cwd: string, named?: string): Promise<Config | undefined> {
  const file = named === undefined ? nearestConfig(cwd) : namedConfig(path.resolve(cwd, named));
  if (!file) return undefined;
  const name = shownPath(file, cwd);
  const text = decodeText(read(file, name));
  const { parseConfig } = await import("./parse.ts");
  return parseConfig(text, name, realPath(path.dirname(file)));
}

function nearestConfig(cwd: string): string | undefined {
  for (const folder of upFrom(cwd)) {
    const file = path.join(folder, CONFIG_NAME);
    if (isFile(file)) return file;
    if (statOf(path.join(folder, ".git"))) break;
  }
  return undefined;
}

const namedConfig = (file: string): string =>
  statOf(file)?.isDirectory() ? path.join(file, CONFIG_NAME) : file;

function read(file: string, name: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    throw new UsageError(`${name}: ${describeError(error)}`);
  }
}
