import path from "node:path";
import { UsageError } from "../../engine/index.ts";
import { shownPath } from "../files/paths.ts";
import type { Mirror } from "./mirror.ts";
import type { Project } from "./projects.ts";

export interface Diagnostic {
  /** In the project, not in its copy. For an error with no position, the config. */
  file: string;
  line: number;
  column: number;
  /** `TS2322: Type 'string' is not assignable to type 'number'.` */
  message: string;
  project: Project;
}

const DIAGNOSTIC = /^(?:(\S.*?)\((\d+),(\d+)\): )?error (TS\d+: .*)/gm;

/** Checks the copy of each project in turn. `tsc --build` would stop at the first with an error. */
export async function compile(
  projects: readonly Project[],
  mirror: Mirror,
  cwd: string,
): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[][] = [];
  for (const [index, project] of projects.entries()) {
    const { config, compiler, declarations } = project;
    const shown = shownPath(config.path, cwd);
    const folder = mirror.pathOf(config.folder);
    if (declarations && !mirror.holds(path.resolve(folder, declarations))) {
      throw new UsageError(`--typecheck cannot build ${shown} without writing to ${declarations}`);
    }
    const flags = flagsFor(project, path.join(mirror.scratch, String(index)));
    const args = [compiler, "--project", path.basename(config.path), ...flags];
    const { failure, output } = await run(args, folder, mirror.signal);
    const found = [...output.matchAll(DIAGNOSTIC)].map(([, file, line, column, message]) => ({
      file: file ? mirror.originalOf(path.resolve(folder, file)) : config.path,
      line: Number(line ?? 1),
      column: Number(column ?? 1),
      message,
      project,
    }));
    // The compiler reports errors with exit codes 1 and 2.
    if (failure !== undefined && (found.length === 0 || (failure !== 1 && failure !== 2))) {
      const how = typeof failure === "number" ? `exit code ${failure}` : failure;
      const cause = /^.*(?:error|panic).*/im.exec(output)?.[0].trim().slice(0, 200);
      throw new UsageError(
        `tsc crashed on ${shown} (${how}), so nothing was written${cause ? `: ${cause}` : ""}`,
      );
    }
    diagnostics.push(found);
  }
  return diagnostics.flat();
}

/** Declarations are emitted where the project has them, since doing so has errors of its own. */
function flagsFor({ config: { options }, declarations }: Project, scratch: string): string[] {
  const always = ["--pretty", "false", "--incremental", "--tsBuildInfoFile", `${scratch}.json`];
  const emit = ["--emitDeclarationOnly", "--noEmitOnError", "false"];
  const emits = (options.declaration || options.composite) && !options.noEmit;
  if (emits && declarations) return [...always, ...emit];
  if (emits && !options.outFile) return [...always, ...emit, "--declarationDir", scratch];
  return [...always, "--noEmit", "--emitDeclarationOnly", "false"];
}

/** A failure is an exit code or the name of a signal. */
async function run(
  args: string[],
  cwd: string,
  signal: AbortSignal,
): Promise<{ failure?: string | number; output: string }> {
  const { execFile } = await import("node:child_process");
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, signal, maxBuffer: Infinity }, (error, out, err) =>
      resolve({ failure: error?.signal ?? error?.code ?? undefined, output: out + err }),
    );
  });
}
