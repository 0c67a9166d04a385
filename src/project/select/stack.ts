import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { decodeText } from "../../text/decode.ts";
import { isFile, isInside, realPath, shownPath, withSlashes } from "../files/paths.ts";
import { describeError } from "../files/system-errors.ts";
import { walk } from "../files/walk.ts";
import { remember } from "../remember.ts";
import { packageOf, projectRootOf } from "../settings/package.ts";
import type { Target } from "../target.ts";
import { type Frame, framesIn, type FrameWithFile } from "./frames.ts";

const NOT_THE_PROJECTS = /^node:|(?:^|\/)node_modules\//;

export function readStack(file: string): string {
  try {
    return decodeText(fs.readFileSync(file));
  } catch (error) {
    throw new UsageError(`--from-stack: cannot read ${file}: ${describeError(error)}`);
  }
}

/** The targets that a stack trace passes through, each with its frames. */
export function targetsInStack(targets: readonly Target[], stack: string, cwd: string): Target[] {
  const all = framesIn(stack);
  if (all.length === 0) throw new UsageError("--from-stack: the text holds no stack frame");
  const filesOf = fileFinder(targets, cwd);
  const frames = new Map<string, Frame[]>();
  for (const frame of all) {
    for (const file of filesOf(frame)) {
      remember(frames, file, () => []).push(frame);
    }
  }
  const found = targets.filter((target) => frames.has(target.path));
  if (found.length > 0) return found.map((it) => ({ ...it, frames: frames.get(it.path) }));

  const { file } = all.find((frame) => !NOT_THE_PROJECTS.test(frame.file)) ?? all[0];
  throw new UsageError(
    `--from-stack: no frame is in the project's source files (the stack names ${file}). ` +
      "A stack from compiled code needs source maps, as with node --enable-source-maps",
  );
}

function fileFinder(targets: readonly Target[], cwd: string): (frame: FrameWithFile) => string[] {
  const root = projectRootOf(path.join(cwd, "*"), cwd);
  const given = new Set(targets.map((target) => target.path));
  let everything: string[] | undefined;
  return ({ file, served }) => {
    if (NOT_THE_PROJECTS.test(file)) return [];
    const local = path.resolve(cwd, file);
    const real = !served && isFile(local) ? realPath(local) : undefined;
    // A file elsewhere on this disk may be in another checkout of the project.
    if (real && (given.has(real) || isInside(real, root))) return [real];
    // Not only the targets, or a frame of a file outside them would pass for its namesake.
    everything ??= [...new Set([...given, ...walk(root, cwd).map((it) => it.real)])];
    return bestEndings(file, served || !/^(?:[a-z]:)?\//i.test(file), everything);
  };
}

/** The ending must be all of the file's path in its package, or all of a path that is `partial`. */
function bestEndings(foreign: string, partial: boolean, files: readonly string[]): string[] {
  const parts = foreign.split("/").filter((part) => !/^\.{0,2}$/.test(part));
  const matches = files
    .filter((file) => path.basename(file) === parts.at(-1))
    .map((file) => ({ file, length: commonEnding(parts, withSlashes(file).split("/")) }))
    .filter(
      ({ file, length }) =>
        (partial && length === parts.length) ||
        length >= shownPath(file, packageOf(file).root).split("/").length,
    );
  const longest = Math.max(...matches.map(({ length }) => length));
  return matches.filter(({ length }) => length === longest).map(({ file }) => file);
}

function commonEnding(a: readonly string[], b: readonly string[]): number {
  let length = 0;
  while (length < a.length && a.at(-1 - length) === b.at(-1 - length)) length++;
  return length;
}
