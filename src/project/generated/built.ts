// Output that a build made while the source was wrapped. It stays traced until it is built again.
import path from "node:path";
import { IgnoredFiles } from "../files/gitignore.ts";
import { hasRuntimeName, isNeverEntered } from "../files/kinds.ts";
import { entriesOf, isInside, statOf, textOf } from "../files/paths.ts";
import { allFilesIn } from "../files/walk.ts";
import { packageOf } from "../settings/package.ts";

const OUTPUT_FOLDER = /^(?:dist|build|out|lib)$/;
/** Reports and caches, which nobody runs. */
const NOT_OUTPUT = /^(?:coverage|\.cache|\.turbo|\.venv|tmp)$/;
const MAX_FILES = 5000;
const MAX_BYTES = 50_000_000;

/** Looks in the top folders of the packages that these source files are in. */
export function builtFrom(sources: readonly string[]): string[] {
  const ignored = new IgnoredFiles();
  const roots = new Set(sources.map((file) => packageOf(file).root));
  return [...roots].flatMap((root) =>
    entriesOf(root).flatMap((entry) => {
      const { name } = entry;
      const folder = path.join(root, name);
      if (!entry.isDirectory() || isNeverEntered(name) || NOT_OUTPUT.test(name)) return [];
      if (sources.some((file) => isInside(file, folder))) return [];
      const isOutput = OUTPUT_FOLDER.test(name) || ignored.has(folder, true, root);
      return isOutput ? wrappedIn(folder) : [];
    }),
  );
}

function wrappedIn(folder: string): string[] {
  const found: string[] = [];
  let [files, bytes] = [0, 0];
  for (const file of allFilesIn(folder)) {
    if (++files > MAX_FILES || bytes > MAX_BYTES) break;
    if (!/\.[cm]?js$/.test(file) || hasRuntimeName(file)) continue;
    bytes += statOf(file)?.size ?? 0;
    // An import names the runtime, and a bundle has the name of its shared state.
    if (/fnwrap[./]runtime/.test(textOf(file) ?? "")) found.push(file);
  }
  return found;
}
