import fs from "node:fs";
import path from "node:path";
import { isDeclarationFile, isSourceFile } from "../files/kinds.ts";
import { isFile, isInside, realPath, statOf, upFrom } from "../files/paths.ts";
import type { Target } from "../target.ts";
import { type Change, LINK_MODE } from "./changes.ts";
import type { Copy } from "./copy.ts";

/** Gives the copy's files the text that they had at the commit. */
export function* turnBack(copy: Copy, changes: readonly Change[]): Generator<void> {
  for (const { path: file, earlier, renamedFrom, isImported } of changes) {
    // Without a new file that a test imports, none of the tests beside it could run.
    if (earlier || (isImported && !renamedFrom)) continue;
    const place = vacate(copy, file);
    if (isImported) link(copy.pathOf(renamedFrom!), place, file);
    else removeEmptyFolders(path.dirname(place), copy.root);
  }
  for (const { path: file, earlier } of changes) {
    if (!earlier) continue;
    const place = vacate(copy, file);
    if (earlier.mode === LINK_MODE) yield* copy.link(file, String(earlier.bytes), place);
    else fs.writeFileSync(place, earlier.bytes, { mode: parseInt(earlier.mode, 8) & 0o777 });
  }
}

/** Today's targets in the copy, and the files that are gone since, unless only some are meant. */
export function targetsIn(
  copy: Copy,
  changes: readonly Change[],
  targets: readonly Target[],
  isGoneWanted: (file: string) => boolean,
): Target[] {
  const origins = new Map(changes.map((it) => [it.path, it.renamedFrom]));
  const gone = changes
    .map((it) => it.path)
    .filter((it) => isSourceFile(it) && !isDeclarationFile(it) && !statOf(it) && isGoneWanted(it))
    .map((it): Target => ({ path: it, size: 0 }));
  const found = new Map<string, Target>();
  for (const target of [...gone, ...targets]) {
    const place = copy.pathOf(origins.get(target.path) ?? target.path);
    if (!isFile(place) || !isInside(realPath(place), copy.root)) continue;
    found.set(realPath(place), { ...target, path: realPath(place), size: statOf(place)!.size });
  }
  return [...found.values()];
}

/** What is a link today may have been a folder, and nothing is written through it. */
function vacate(copy: Copy, file: string): string {
  const place = copy.pathOf(file);
  for (const folder of [...upFrom(path.dirname(place))].reverse()) {
    if (!isInside(folder, copy.root)) continue;
    if (fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) continue;
    fs.rmSync(folder, { force: true });
    fs.mkdirSync(folder);
  }
  fs.rmSync(place, { force: true, recursive: true });
  return place;
}

function removeEmptyFolders(start: string, root: string): void {
  for (const folder of upFrom(start)) {
    if (folder === root || fs.readdirSync(folder).length > 0) return;
    fs.rmdirSync(folder);
  }
}

/** Where Windows allows no link, today's text has to do. */
function link(target: string, place: string, today: string): void {
  try {
    fs.symlinkSync(target, place);
  } catch {
    fs.copyFileSync(today, place);
  }
}
