// Gets the code of src/run-only into the program, by way of the runtimes that its files import.
// `restore` and `unwrap` take it off again.
import fs from "node:fs";
import path from "node:path";
import { isTypeScript } from "../../engine/index.ts";
import { decode } from "../../project/files/encoding.ts";
import { realPath, shownPath } from "../../project/files/paths.ts";
import { describeError } from "../../project/files/system-errors.ts";
import { writeAtomically } from "../../project/files/write.ts";
import { withRunCode } from "../../project/generated/run-code.ts";
import { runtimePathFor } from "../../project/generated/runtime-path.ts";
import { RuntimeSupply } from "../../project/generated/supply.ts";
import { specifierFor } from "../../project/imports/specifiers.ts";
import type { FileResult } from "../../project/result.ts";
import type { Task } from "../../project/task.ts";
import { escapeControls } from "../../runtime/core/escape.ts";

/** `src/run-only/<name>/index.ts`, whose `start` gets the runtime's `configure` and these options. */
export interface Extension {
  name: string;
  options: object;
}

const IMPORTS_PACKAGE = /\bimport \* as \w+ from ["']fnwrap\/runtime["']/;
const REQUIRES_PACKAGE = /= require\(["']fnwrap\/runtime["']\)/;

/** Returns a line for each file that could not be written. */
export async function extendRuntimes(
  extensions: readonly Extension[],
  files: readonly FileResult[],
  task: Task,
): Promise<string[]> {
  const errors: string[] = [];
  if (extensions.length === 0) return errors;
  const fail = (file: string, error: unknown): void =>
    void errors.push(`${shownPath(file, task.cwd)}: ${describeError(error)}`);
  const supply = new RuntimeSupply(task);
  const runtimes = new Set<string>();
  for (const file of files) {
    if (!file.runtime) continue;
    try {
      const isGenerated = path.isAbsolute(file.runtime);
      const runtime = isGenerated ? file.runtime : await importGenerated(file, supply, task);
      if (runtime && fs.existsSync(runtime)) runtimes.add(realPath(runtime));
    } catch (error) {
      fail(file.path, error);
    }
  }
  const code = extensions.map(statementFor).join("\n");
  for (const runtime of runtimes) {
    try {
      append(runtime, code, task);
    } catch (error) {
      fail(runtime, error);
    }
  }
  return errors;
}

/**
 * `fnwrap/runtime` is not ours to change, and a bundler keeps a copy of it in its cache. All copies
 * share their state, so it is enough that the file also loads a generated one. Imports are hoisted.
 */
async function importGenerated(
  file: FileResult,
  supply: RuntimeSupply,
  task: Task,
): Promise<string | undefined> {
  if (!/^\.[cm]?[jt]sx?$/.test(path.extname(file.path))) return undefined;
  const { text } = decode(fs.readFileSync(file.path));
  const byRequire = !isTypeScript(file.path) && REQUIRES_PACKAGE.test(text);
  if (!byRequire && !IMPORTS_PACKAGE.test(text)) return undefined;
  const runtime = runtimePathFor(file.path, byRequire ? "cjs" : "esm");
  await supply.prepare(runtime, "", true, file);
  const quoted = JSON.stringify(
    specifierFor(file.path, runtime, { all: [], loaded: [], byRequire }),
  );
  append(file.path, byRequire ? `;require(${quoted});` : `import ${quoted};`, task);
  return runtime;
}

function append(file: string, code: string, task: Task): void {
  const bytes = fs.readFileSync(file);
  const { text, encode } = decode(bytes);
  writeAtomically(file, encode(withRunCode(text, String(task.options.run), code)), bytes);
}

function statementFor({ name, options }: Extension): string {
  const bundle = fs.readFileSync(new URL(`run-only/${name}.js`, import.meta.url), "utf8").trim();
  const start = `extension.start(configure, ${escapeControls(JSON.stringify(options))});`;
  return `// prettier-ignore\n{ (function () { ${bundle} ${start} })(); }`;
}
