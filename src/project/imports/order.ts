// A sample of a package's files, from which the engine learns how it orders imports.
import path from "node:path";
import { type Habits, learnHabits, type ListedImport } from "../../engine/index.ts";
import { hasRuntimeName, isSourceFile } from "../files/kinds.ts";
import { headOf } from "../files/paths.ts";
import { allFilesIn } from "../files/walk.ts";
import { remember } from "../remember.ts";
import { packageOf } from "../settings/package.ts";

const SAMPLE_FILES = 40;
const SAMPLE_BYTES = 4000;
const IMPORT =
  /^[ \t]*(?:import ([^;"'()]*?)|const ([^;"'()]+?) = require\()["']([^"'\n]+)["'](.*)\r?\n(\r?\n)?/gm;

const known = new Map<string, Habits>();

/** Those of the top folder of its package that the file is in, such as `src`. */
export function importHabitsOf(file: string): Habits {
  const { root } = packageOf(file);
  const [top] = path.relative(root, path.dirname(file)).split(path.sep);
  const folder = path.join(root, top);
  return remember(known, folder, () => learnHabits(sampleOf(folder)));
}

function sampleOf(folder: string): ListedImport[][] {
  const sample: ListedImport[][] = [];
  for (const file of allFilesIn(folder)) {
    if (!isSourceFile(file) || hasRuntimeName(file)) continue;
    sample.push(importsIn(headOf(file, SAMPLE_BYTES) ?? ""));
    if (sample.length === SAMPLE_FILES) break;
  }
  return sample;
}

/** As they were before ours went in, since other processes are writing these files. */
function importsIn(text: string): ListedImport[] {
  const imports: ListedImport[] = [];
  for (const [, clause, pattern, specifier, rest, emptyLine] of text.matchAll(IMPORT)) {
    const isApart = emptyLine !== undefined;
    if (/fnwrap[./]runtime/.test(specifier) || rest.endsWith("// fnwrap")) {
      if (imports.length > 0) imports.at(-1)!.isApart = isApart || imports.at(-1)!.isApart;
      continue;
    }
    const role = clause?.startsWith("type ") ? "type" : clause || pattern ? "value" : "effect";
    imports.push({ specifier, role, isApart });
  }
  return imports;
}
