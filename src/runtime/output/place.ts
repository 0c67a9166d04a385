/* eslint-disable no-var -- see index.ts */
// A wrapper that stays in the source does not name its file, so the stack has to.
import { fileSystem } from "../core/file-system.ts";
import { host, isPermitted } from "../core/host.ts";
import { pathInProject } from "../core/root.ts";
import { framesBelow } from "../core/stack.ts";
import { quietly } from "../core/state.ts";

var shownFiles: Map<string, string | undefined> | undefined;
var hidesFiles: boolean | undefined;

/** The wrapper is among `limit` frames below `quietly`. Names recur, so each call must ask. */
export function wrapperFile(limit: number): string | undefined {
  // Bun drops the frame of a function that ends in a call, as most wrappers do.
  if ((hidesFiles ??= !!host().Bun || !fileSystem() || !isPermitted({ name: "read" }))) return;
  const frames = framesBelow(quietly, limit);
  if (typeof frames !== "object") return;
  const files = frames.map((frame) => frame.getFileName?.());
  const file = files.find((it) => it !== files[0]);
  if (!file) return;
  shownFiles ??= new Map();
  if (!shownFiles.has(file)) {
    // In a bundle the runtime has lost its own file too.
    const isApart = /fnwrap\.runtime\.|dist.runtime.index\./.test(files[0]!);
    shownFiles.set(file, isApart ? fromRoot(file) : undefined);
  }
  return shownFiles.get(file);
}

function fromRoot(given: string): string | undefined {
  const file = given.startsWith("file:///")
    ? decodeURIComponent(given.slice(7).replace(/[?#].*/, "")).replace(/^\/(?=\w:)/, "")
    : given.replace(/\\/g, "/");
  if (!/^(\w:)?\//.test(file) || !exists(file)) return;
  return pathInProject(file, host().process?.cwd?.() ?? "", exists);
}

function exists(path: string): boolean {
  try {
    fileSystem()!.closeSync(fileSystem()!.openSync(path, "r"));
    return true;
  } catch {
    return false;
  }
}
