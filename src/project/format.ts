import { createRequire } from "node:module";
import path from "node:path";
import type * as Prettier from "prettier";
import { isComponent, UsageError } from "../engine/index.ts";
import { isFile, nearest, shownPath, upFrom } from "./files/paths.ts";
import { projectRootOf } from "./settings/package.ts";

const nearestPrettier = nearest((folder) => {
  try {
    return createRequire(path.join(folder, "package.json")).resolve("prettier");
  } catch {
    return undefined;
  }
});

/** The entry of the Prettier that a file's project has installed. */
export function prettierFor(file: string, cwd: string): string {
  const entry = nearestPrettier(path.dirname(file));
  if (entry) return entry;
  throw new UsageError(
    `--format needs Prettier, and the project of ${shownPath(file, cwd)} has none installed ` +
      "(npm install --save-dev prettier)",
  );
}

/** Prettier 2 answers at once and Prettier 3 with promises; awaiting suits both. */
export async function format(text: string, file: string, cwd: string): Promise<string> {
  const prettier = createRequire(file)(prettierFor(file, cwd)) as typeof Prettier;
  try {
    for (const ignorePath of ignoreFilesFor(file, cwd)) {
      if ((await prettier.getFileInfo(file, { ignorePath })).ignored) return text;
    }
    const config = await prettier.resolveConfig(file, { editorconfig: true });
    return await prettier.format(text, { ...config, filepath: file });
  } catch (error) {
    const [reason] = String((error as Error).message).split("\n");
    // Svelte and Astro files are formatted only in a project that has the plugin for them.
    if (isComponent(file) && reason.startsWith("No parser could be inferred")) return text;
    throw new Error(`left as it is: Prettier failed: ${reason}`, { cause: error });
  }
}

/** Prettier reads the one in the folder that it is run from, which may be any of these. */
function ignoreFilesFor(file: string, cwd: string): string[] {
  const folders = [...upFrom(path.dirname(file))];
  return folders
    .slice(0, folders.indexOf(projectRootOf(file, cwd)) + 1)
    .map((folder) => path.join(folder, ".prettierignore"))
    .filter(isFile);
}
