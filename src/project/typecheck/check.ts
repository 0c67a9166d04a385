import fs from "node:fs";
import { isComponent, isTypeScript, UsageError } from "../../engine/index.ts";
import { decode } from "../files/encoding.ts";
import { shownPath, statOf } from "../files/paths.ts";
import { runtimeTemplate } from "../generated/runtime-text.ts";
import { tsconfigFor } from "../settings/tsconfig.ts";
import type { Target } from "../target.ts";
import type { RewriteAll, Task } from "../task.ts";
import { compile, type Diagnostic } from "./compiler.ts";
import { type Fault, findCulprits } from "./culprits.ts";
import { type DraftAll, Drafts, type Wrapper } from "./drafts.ts";
import { Mirror } from "./mirror.ts";
import { folderAround, projectsFor } from "./projects.ts";

const TYPE_ERROR = "\n;{ const fnwrapProbe: 0 = 1; }\n";

/** The targets, each with the functions whose wrapper would not compile. Changes no project file. */
export async function withTypeErrors(
  task: Task,
  given: readonly Target[],
  rewriteAll: RewriteAll,
): Promise<Target[]> {
  if (given.length === 0) return [];
  const pathsOf = (all: readonly { path: string }[]): string[] => all.map(({ path }) => path);
  projectsFor(pathsOf(given), task.cwd);
  const targets = given.map((target) => ({
    ...target,
    typeErrors: [],
    modifiedAt: statOf(target.path)?.mtimeMs,
  }));
  // Prettier is left out, because it would move the functions.
  const drafting = { ...task, dry: true, format: false, draft: true };
  const draftAll: DraftAll = (some) => rewriteAll(drafting, some);
  const results = await draftAll(targets);
  const changed = results.filter(
    (it) => it.changed && !isComponent(it.path) && tsconfigFor(it.path),
  );
  if (changed.length === 0) return targets;
  const files = pathsOf(changed).sort();
  const runtimes = pathsOf(results.flatMap(({ runtimeChange }) => runtimeChange ?? []));
  const compiled = runtimes.filter((runtime) => tsconfigFor(runtime));
  const projects = projectsFor(files, task.cwd);

  const mirror = new Mirror(folderAround(projects, [...files, ...compiled]));
  try {
    mirror.fill();
    for (const runtime of compiled) mirror.write(runtime, runtimeTemplate(runtime));
    const drafts = new Drafts(draftAll, mirror, targets, changed);
    const check = (): Promise<Diagnostic[]> => compile(projects, mirror, task.cwd);
    const wrappers = files.flatMap((file) => drafts.wrappersIn(file));

    // Code that compiles when wrapped needs no comparison.
    const first = (await check()).map((error) => locate(error, drafts));
    if (first.length === 0) return targets;
    const broken = first.find(({ file }) => compiled.includes(file));
    if (broken) throw new UsageError(`the runtime would not compile: ${describe(broken, task)}`);

    await drafts.leaveOut(new Set(wrappers));
    const before = (await check()).map((error) => locate(error, drafts));
    await checkThatTypesAreReached(before, files, mirror, check, task);
    const culprits = await findCulprits(wrappers, newAmong(first, before), async (out) => {
      await drafts.leaveOut(out);
      const errors = (await check()).map((error) => locate(error, drafts));
      return newAmong(errors, before);
    });
    return targets.map((target) => ({
      ...target,
      typeErrors: drafts.wrappersIn(target.path).flatMap((it) => (culprits.has(it) ? it.id : [])),
    }));
  } finally {
    mirror.remove();
  }
}

interface Located extends Diagnostic, Fault<Wrapper> {
  /** What stays the same when the error's line is moved or rewritten. */
  kind: string;
}

function locate(error: Diagnostic, drafts: Drafts): Located {
  const kind = [error.project.config.path, error.file, error.message].join("\0");
  const inside = drafts.wrapperAround(error);
  const dooms = !inside && drafts.isInAddedImport(error) ? drafts.wrappersIn(error.file) : [];
  return { ...error, kind, id: `${kind}\0${drafts.textAt(error)}`, inside, dooms };
}

/** Each old error accounts for one of now: on a line that reads the same, or else on any other. */
function newAmong(errors: readonly Located[], before: readonly Located[]): Located[] {
  const onOtherLines = unmatched(errors, before, "id");
  return unmatched(onOtherLines, unmatched(before, errors, "id"), "kind");
}

function unmatched(
  errors: readonly Located[],
  others: readonly Located[],
  key: "id" | "kind",
): Located[] {
  const counts = new Map<string, number>();
  for (const other of others) counts.set(other[key], (counts.get(other[key]) ?? 0) + 1);
  return errors.filter((error) => {
    const count = counts.get(error[key]) ?? 0;
    counts.set(error[key], count - 1);
    return count <= 0;
  });
}

/** After a syntax or config error tsc checks no types. A planted error tells whether that is so. */
async function checkThatTypesAreReached(
  before: readonly Diagnostic[],
  files: readonly string[],
  mirror: Mirror,
  check: () => Promise<Diagnostic[]>,
  task: Task,
): Promise<void> {
  // These numbers are those of the type checker, and of declarations.
  const reached = before.filter(({ message }) => /^TS(?:23|24|4\d|7\d|9\d)\d\d:/.test(message));
  const doubted = new Set(before.map(({ project }) => project));
  for (const { project } of reached) doubted.delete(project);
  const probes = [...doubted].flatMap((project) => {
    const file = files.find(
      (it) => isTypeScript(it) && project.config.includes(it) && !isUnchecked(it),
    );
    return file ? { project, file, bytes: fs.readFileSync(file) } : [];
  });
  if (probes.length === 0) return;
  for (const { file, bytes } of probes) {
    const { text, encode } = decode(bytes);
    mirror.write(file, encode(text + TYPE_ERROR));
  }
  const errors = await check();
  for (const { project, file, bytes } of probes) {
    mirror.write(file, bytes);
    if (errors.some((it) => it.project === project && it.message.startsWith("TS2322"))) continue;
    const cause = describe(
      before.find((error) => error.project === project)!,
      task,
    );
    throw new UsageError(`tsc checks no types until this is fixed: ${cause}`);
  }
}

function isUnchecked(file: string): boolean {
  return fs.readFileSync(file).includes("@ts-nocheck");
}

function describe({ file, line, column, message }: Diagnostic, { cwd }: Task): string {
  return `${shownPath(file, cwd)}:${line}:${column}: ${message}`;
}
