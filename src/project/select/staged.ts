// `--staged` works in a temporary copy of git's index, so that the runtime, package.json, tsconfig.json
// and the config are the staged ones too, and no other code need know where a file came from.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { isSourceFile } from "../files/kinds.ts";
import { currentFolder, entriesOf, realPath, shownPath, statOf, upFrom } from "../files/paths.ts";
import { gitRootOf } from "../settings/package.ts";
import { type IndexEntry, Repository } from "./git.ts";

/** What fnwrap, the compiler or Prettier may read beside source files. */
const SETTINGS = /\.(?:json[c5]?|ya?ml|toml|html?|mdx)$|(?:^|\/)\.[^/]*$/;
const LINK = "120000";
const SUBMODULE = "160000";

let entered: { root: string; cwd: string; notCopied: Set<string> } | undefined;

/** Makes the current folder its twin in a copy of the index, which lasts as long as the process. */
export function enterIndex(): void {
  const cwd = currentFolder();
  const repository = new Repository(gitRootOf(cwd) ?? cwd, true, "--staged needs");
  const { root } = repository;
  const entries = repository.index();
  const isRead = ({ name, mode }: IndexEntry): boolean =>
    mode !== SUBMODULE && (mode === LINK || isSourceFile(name) || SETTINGS.test(name));
  const read = entries.filter(isRead);
  const conflict = read.find(({ hasConflict }) => hasConflict);
  if (conflict) {
    const file = shownPath(path.join(root, conflict.name), cwd);
    throw new UsageError(`${file} has a merge conflict: resolve it and stage it first`);
  }

  const temporary = temporaryFolder(cwd);
  // At the same depth, so that the packages installed above the repository can be linked too.
  const twinOf = (file: string): string =>
    path.join(temporary, file.slice(path.parse(file).root.length));
  const copy = twinOf(root);
  fs.mkdirSync(twinOf(cwd), { recursive: true });
  writeEntries(copy, read, repository.contents(read.map(({ blob }) => blob)));
  fs.mkdirSync(path.join(copy, ".git"), { recursive: true });
  const packages = read.filter(({ name }) => path.basename(name) === "package.json");
  for (const folder of [root, ...packages.map(({ name }) => path.join(root, name, ".."))]) {
    // Frameworks generate the tsconfig.json that a project extends, as in `.svelte-kit`.
    for (const { name } of entriesOf(folder)) {
      if (name.startsWith(".")) linkFolder(path.join(folder, name), twinOf);
    }
    for (const above of upFrom(folder)) linkFolder(path.join(above, "node_modules"), twinOf);
  }

  Object.assign(process.env, repository.variablesFor(copy));
  process.chdir(twinOf(cwd));
  const others = entries.filter((entry) => !isRead(entry));
  entered = { root, cwd, notCopied: new Set(others.map(({ name }) => path.join(copy, name))) };
}

/** A path that the user gave, as it reads in the copy. Hook runners give absolute ones, of any file. */
export function stagedPath(given: string): string {
  const { root, cwd, notCopied } = entered!;
  const isRoot = (folder: string): boolean => Boolean(statOf(folder)) && realPath(folder) === root;
  const top = path.isAbsolute(given) ? [...upFrom(given)].find(isRoot) : undefined;
  const relative = top && shownPath(path.join(root, path.relative(top, given)), cwd);
  const text = relative === undefined ? given : `./${relative}`;
  const file = path.resolve(text);
  if (notCopied.delete(file)) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, "");
  }
  return text;
}

/** Links come last, so that nothing is written through one. */
function writeEntries(copy: string, entries: readonly IndexEntry[], contents: Buffer[]): void {
  const files = entries.map(({ name }) => path.join(copy, name));
  for (const folder of new Set(files.map((file) => path.dirname(file)))) {
    fs.mkdirSync(folder, { recursive: true });
  }
  for (const [index, { mode }] of entries.entries()) {
    if (mode !== LINK) fs.writeFileSync(files[index], contents[index], { mode: parseInt(mode, 8) });
  }
  for (const [index, { mode }] of entries.entries()) {
    if (mode !== LINK) continue;
    try {
      fs.symlinkSync(contents[index], files[index]);
    } catch {
      // Windows may allow no links. What this one points at is staged under its own name.
    }
  }
}

function linkFolder(folder: string, twinOf: (file: string) => string): void {
  const twin = twinOf(folder);
  if (!statOf(folder)?.isDirectory() || fs.lstatSync(twin, { throwIfNoEntry: false })) return;
  fs.symlinkSync(folder, twin, "junction");
}

function temporaryFolder(cwd: string): string {
  const folder = realPath(fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-staged-")));
  const remove = (): void => {
    // Windows does not remove the current folder.
    process.chdir(cwd);
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  process.once("exit", remove);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      remove();
      process.kill(process.pid, signal);
    });
  }
  return folder;
}
