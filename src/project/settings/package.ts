import path from "node:path";
import { namesOnlyHookless } from "../../engine/index.ts";
import { currentFolder, isFile, isInside, nearest, statOf, textOf } from "../files/paths.ts";
import { remember } from "../remember.ts";

export interface Manifest {
  name?: string;
  type?: string;
  main?: unknown;
  imports?: object;
  exports?: object;
  bin?: unknown;
  files?: unknown;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  prettier?: unknown;
}

export interface Package {
  root: string;
  manifest: Manifest;
}

export const gitRootOf = nearest((folder) =>
  statOf(path.join(folder, ".git")) ? folder : undefined,
);

const nearestPackage = nearest((root): Package | undefined => {
  const manifest = manifestIn(root);
  return manifest && { root, manifest };
});

const nearestProjectFile = nearest((folder) => {
  const marks = ["tsconfig.json", "deno.json", "deno.jsonc", ".git"];
  return marks.some((name) => statOf(path.join(folder, name))) ? folder : undefined;
});

export function manifestIn(folder: string): Manifest | undefined {
  const text = textOf(path.join(folder, "package.json"));
  if (text === undefined) return undefined;
  try {
    return Object(JSON.parse(text));
  } catch {
    // A broken manifest still marks a package, and its own tools will say what is wrong with it.
    return {};
  }
}

/** Code without a package.json is taken as a package too. */
export function packageOf(file: string): Package {
  const folder = path.dirname(file);
  const found = nearestPackage(folder);
  if (found) return found;
  const cwd = currentFolder();
  return { root: nearestProjectFile(folder) ?? (isInside(file, cwd) ? cwd : folder), manifest: {} };
}

/** The widest of the file's package, the workspace that holds it, and the current folder. */
export function projectRootOf(file: string, cwd: string): string {
  const gitRoot = gitRootOf(path.dirname(file));
  const workspace = gitRoot && isFile(path.join(gitRoot, "package.json")) ? [gitRoot] : [];
  const roots = [packageOf(file).root, ...workspace, cwd].filter((root) => isInside(file, root));
  return roots.reduce((widest, root) => (root.length < widest.length ? root : widest));
}

const hookless = new WeakMap<Manifest, boolean>();

export function hasNoHooks(manifest: Manifest): boolean {
  return remember(hookless, manifest, () => {
    const { dependencies, devDependencies, peerDependencies } = manifest;
    const names = Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies });
    return namesOnlyHookless(names) ?? false;
  });
}
