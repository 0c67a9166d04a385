import fs from "node:fs";
import path from "node:path";
import { remember } from "../remember.ts";

export function withSlashes(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

/** What `path.relative` would tidy away. */
const DOTS = /[\\/]\.{0,2}(?:[\\/]|$)/;

export function shownPath(file: string, from: string): string {
  const isPlainlyInside =
    file[from.length] === path.sep && file.startsWith(from) && !DOTS.test(file);
  return withSlashes(isPlainlyInside ? file.slice(from.length + 1) : path.relative(from, file));
}

/** A folder counts as inside itself. Both paths are absolute. */
export function isInside(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** The folder, its parent, and so on up to the root. */
export function* upFrom(folder: string): Generator<string> {
  yield folder;
  if (path.dirname(folder) !== folder) yield* upFrom(path.dirname(folder));
}

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

export function realPath(file: string): string {
  return fs.realpathSync.native(file);
}

/** `stat` finds some entries that `realpath` does not, such as `C:\pagefile.sys`. */
export function realPathIfAny(file: string): string | undefined {
  try {
    return realPath(file);
  } catch {
    return undefined;
  }
}

/** As files are named: on Windows, a `subst` drive or a junction is not resolved in `process.cwd()`. */
export const currentFolder = (): string => realPathIfAny(process.cwd()) ?? process.cwd();

/** As UTF-8 and as Latin-1 read it. */
const BOM = /^(?:\uFEFF|\xEF\xBB\xBF)/;

/** For looking around a project, where a file that cannot be read is no fault. */
export function textOf(file: string, encoding: "utf8" | "latin1" = "utf8"): string | undefined {
  try {
    return isFile(file) ? fs.readFileSync(file, encoding).replace(BOM, "") : undefined;
  } catch {
    return undefined;
  }
}

/** As `textOf`, but no more than so many bytes. */
export function headOf(file: string, size: number): string | undefined {
  if (!isFile(file)) return undefined;
  try {
    const bytes = Buffer.allocUnsafe(size);
    const descriptor = fs.openSync(file, "r");
    try {
      return bytes.toString("utf8", 0, fs.readSync(descriptor, bytes)).replace(BOM, "");
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    return undefined;
  }
}

/** For looking around a project, where a folder that cannot be read is no fault. */
export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Makes a search from a folder upwards that looks in each folder once. */
export function nearest<Value>(
  lookIn: (folder: string) => Value | undefined,
): (folder: string) => Value | undefined {
  const known = new Map<string, Value | undefined>();
  return function search(folder): Value | undefined {
    return remember(known, folder, () => {
      const parent = path.dirname(folder);
      return lookIn(folder) ?? (parent === folder ? undefined : search(parent));
    });
  };
}
