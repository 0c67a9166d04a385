import fs from "node:fs";
import path from "node:path";
import { decode } from "../files/encoding.ts";
import { isLeftover, isSourceFile, isTemporaryFile } from "../files/kinds.ts";
import { entriesOf, isInside, realPath, shownPath } from "../files/paths.ts";
import { mentionsFnwrap, readSource } from "../files/read.ts";
import { describeError } from "../files/system-errors.ts";
import { allFilesIn } from "../files/walk.ts";
import { writeAtomically } from "../files/write.ts";
import { emptyResult, type FileResult, type MakePatch, type Outcome } from "../result.ts";
import { packageOf, projectRootOf } from "../settings/package.ts";
import { isTemporary, type Task } from "../task.ts";
import { runtimeToPutBack } from "./put-back.ts";
import { withoutRunCode } from "./run-code.ts";
import { isGeneratedRuntime, isRuntimeOfRun, runtimesImportedBy } from "./runtime-file.ts";

/** fnwrap does not rewrite these, but wrapped code can be moved into them. */
const HOLDS_SCRIPT = /\.(?:mdx|html)$/;

/**
 * After `unwrap`: removes temporary files and the generated runtimes that nothing imports, and puts
 * back the older runtimes that runs have done with.
 */
export async function removeLeftovers(
  task: Task,
  files: FileResult[],
  leftovers: readonly string[],
  makePatch?: MakePatch,
): Promise<Outcome> {
  const candidates = new Set([
    ...leftovers,
    ...leftoversBeside(files),
    ...files.flatMap((file) => file.importedBefore),
  ]);
  const temporary = isTemporary(task) ? [] : [...candidates].filter(isTemporaryFile);
  const isOurs = isTemporary(task) ? isRuntimeOfRun : isGeneratedRuntime;
  const unused = new Set([...candidates].filter(isOurs).map(realPath));
  for (const file of files) strikeOut(unused, file.importedAfter ?? []);
  const otherImporters = strikeOutImportedElsewhere(unused, files, task.cwd);

  const outcome: Outcome = { files, runtimes: [], otherImporters };
  const runtimes = [...candidates].filter(isGeneratedRuntime).map(realPath);
  for (const file of new Set([...temporary, ...runtimes])) {
    try {
      if (temporary.includes(file)) {
        if (!task.dry) fs.rmSync(file, { force: true });
        continue;
      }
      const after = unused.has(file)
        ? null
        : (runtimeToPutBack(file, task, files) ?? runtimeWithoutRunCode(file, task));
      if (after === undefined) continue;
      const patch = await makePatch?.(file, readSource(file), after);
      if (!task.dry && after) writeAtomically(file, after);
      else if (!task.dry) fs.rmSync(file, { force: true });
      outcome.runtimes.push({ path: file, action: after ? "updated" : "removed", patch });
    } catch (error) {
      const message = `${shownPath(file, task.cwd)}: ${describeError(error)}`;
      files.push({ ...emptyResult(file), error: message });
    }
  }
  return outcome;
}

function runtimeWithoutRunCode(file: string, task: Task): Buffer | undefined {
  const text = fs.readFileSync(file, "latin1");
  const rest = withoutRunCode(text, task);
  return rest === text ? undefined : Buffer.from(rest, "latin1");
}

/** A killed run can leave files where runtimes go, which may be outside the paths given. */
export function leftoversBeside(files: readonly FileResult[]): string[] {
  const folders = new Set<string>();
  for (const file of files) {
    const { root } = packageOf(file.path);
    let folder = path.dirname(file.path);
    for (; isInside(folder, root) && !folders.has(folder); folder = path.dirname(folder)) {
      folders.add(folder);
    }
  }
  return [...folders].flatMap((folder) =>
    entriesOf(folder).flatMap(({ name }) => (isLeftover(name) ? path.join(folder, name) : [])),
  );
}

/** An import is a runtime's path, or a package's folder if it goes through an alias. */
function strikeOut(unused: Set<string>, imports: readonly string[]): boolean {
  const { size } = unused;
  for (const imported of imports) {
    for (const runtime of unused) {
      if (imported === runtime || imported === packageOf(runtime).root) unused.delete(runtime);
    }
  }
  return unused.size < size;
}

function strikeOutImportedElsewhere(
  unused: Set<string>,
  files: readonly FileResult[],
  cwd: string,
): string[] {
  const known = new Set(files.flatMap((file) => (file.importedAfter ? file.path : [])));
  const importers = [];
  for (const root of new Set([...unused].map((runtime) => projectRootOf(runtime, cwd)))) {
    for (const file of allFilesIn(root)) {
      if (unused.size === 0) break;
      if (known.has(file) || unused.has(file)) continue;
      if (!isSourceFile(file) && !HOLDS_SCRIPT.test(file)) continue;
      if (strikeOut(unused, importsOf(file))) importers.push(file);
    }
  }
  return importers;
}

function importsOf(file: string): string[] {
  try {
    const bytes = fs.readFileSync(file);
    return mentionsFnwrap(bytes) ? runtimesImportedBy(file, decode(bytes).text) : [];
  } catch {
    // A file that cannot be read may need any runtime of its package.
    return [packageOf(file).root];
  }
}
