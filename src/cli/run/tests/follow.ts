import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Extension } from "../extend.ts";
import { requiring, restrictsReading } from "../node-options.ts";
import { OPTIONS_VARIABLE, type TestOptions } from "./protocol.ts";

/** What makes the command's processes tell which test each call is for. */
export interface Following {
  extension: Extension;
  env: NodeJS.ProcessEnv;
}

export function followTests(
  commandLine: readonly string[],
  given: NodeJS.ProcessEnv,
  root: string,
  folder?: string,
): Following {
  const name = "tests.cjs";
  const tracker = path.join(path.dirname(fileURLToPath(import.meta.url)), name);
  const options: TestOptions = { tracker, root, folder };
  const env: NodeJS.ProcessEnv = { ...given, [OPTIONS_VARIABLE]: JSON.stringify(options) };
  // A runtime that cannot reach the tracker then still shows a crash.
  if (folder) env.FNWRAP = "on-error";
  if (!restrictsReading(commandLine, env)) env.NODE_OPTIONS = requiring(name, env);
  return { extension: { name: "tests", options }, env };
}
