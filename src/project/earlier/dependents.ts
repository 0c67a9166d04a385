import fs from "node:fs";
import path from "node:path";
import { entriesOf, isInside, realPath, statOf, upFrom } from "../files/paths.ts";
import { remember } from "../remember.ts";
import { manifestIn } from "../settings/package.ts";

/**
 * The installed packages that depend on one of the project's own, such as a plugin whose peer is
 * in the workspace. Node resolves from a package's real folder, so a link to one would lead back.
 */
export function dependentsOfWorkspace(moduleFolders: readonly string[], root: string): Set<string> {
  const isOwn = (folder: string): boolean =>
    isInside(folder, root) && !path.relative(root, folder).split(path.sep).includes("node_modules");
  const packages = new Set(moduleFolders.flatMap(packagesIn));
  const reached = new Set([...packages].filter(isOwn));
  if (reached.size === 0) return reached;

  const users = new Map<string, string[]>();
  for (const folder of packages) {
    if (!isInside(folder, root) || isOwn(folder)) continue;
    const { dependencies, peerDependencies } = manifestIn(folder) ?? {};
    for (const name of Object.keys({ ...dependencies, ...peerDependencies })) {
      const used = resolve(name, folder);
      if (!used) continue;
      packages.add(used);
      if (isOwn(used)) reached.add(used);
      remember(users, used, () => []).push(folder);
    }
  }
  for (const folder of reached) for (const user of users.get(folder) ?? []) reached.add(user);
  return new Set([...reached].filter((folder) => !isOwn(folder)));
}

function packagesIn(folder: string): string[] {
  return entriesOf(folder).flatMap(({ name }) => {
    const entry = path.join(folder, name);
    if (name.startsWith(".") || !statOf(entry)?.isDirectory()) return [];
    return name.startsWith("@") ? packagesIn(entry) : realPath(entry);
  });
}

function resolve(name: string, from: string): string | undefined {
  for (const folder of upFrom(from)) {
    const candidate = path.join(folder, "node_modules", name);
    if (fs.existsSync(candidate)) return realPath(candidate);
  }
  return undefined;
}
