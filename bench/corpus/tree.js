import fs from "node:fs";
import path from "node:path";

/** Each file's bytes by its relative path. Test runners keep caches in `node_modules`. */
export function readTree(folder) {
  const files = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => !file.startsWith("node_modules"))
    .filter((file) => fs.statSync(path.join(folder, file)).isFile());
  return new Map(files.map((file) => [file, fs.readFileSync(path.join(folder, file))]));
}

/** The paths that were added, removed or changed. */
export function differingFiles(before, after) {
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (file) => !(before.has(file) && after.get(file)?.equals(before.get(file))),
  );
}
