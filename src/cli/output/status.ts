import type { Listing } from "../../engine/index.ts";
import { type Colours, count, paint } from "./terminal.ts";

/** This is also what `status --json` prints. */
export interface Status {
  files: (Listing & { path: string; functions: string[]; error: string | null })[];
  runtimes: { path: string; imported: boolean }[];
  temporaryFiles: string[];
}

export function describeStatus(
  { files, runtimes, temporaryFiles }: Status,
  colours: Colours,
): string {
  const wrappers = files.flatMap(({ path, wrappers }) =>
    wrappers.map(({ name, line, kinds, run }) => {
      const by = kinds.map((kind) => (kind === "trace" && run ? `trace (run ${run})` : kind));
      return `${path}:${line} ${name}: ${by.join(", ")}`;
    }),
  );
  const altered = files.flatMap(({ path, altered }) =>
    altered.map(({ name, line, reason }) => `Altered: ${path}:${line} ${name}: ${reason}.`),
  );
  const leftovers = [
    ...files.flatMap(({ path, unusedImport }) =>
      unusedImport ? `${path} imports the runtime but does not use it` : [],
    ),
    ...runtimes.flatMap(({ path, imported }) => (imported ? [] : `nothing imports ${path}`)),
    ...temporaryFiles.map((path) => `${path} is a temporary file`),
  ].map((text) => `Left over: ${text}.`);
  const holders = files.filter((file) => file.wrappers.length > 0).length;
  const others = files.some(({ error }) => error) ? " in the files that could be read" : "";
  const total =
    holders > 0
      ? `${count(wrappers.length, "function")} wrapped in ${count(holders, "file")}.`
      : `Nothing is wrapped${others}.`;

  return [
    ...paint(wrappers, String),
    ...paint([total], colours.bold),
    ...paint(
      runtimes.flatMap(({ path, imported }) => (imported ? `Runtime: ${path}` : [])),
      String,
    ),
    ...paint([...altered, ...leftovers], colours.yellow),
    ...paint(holders + leftovers.length > 0 ? [adviceFor(files)] : [], colours.dim),
  ].join("");
}

/** The source does not tell a run that is still going from one that was killed. */
function adviceFor(files: Status["files"]): string {
  return files.some(({ wrappers }) => wrappers.some(({ run }) => run))
    ? "A run removes its own traces as it ends. If none is running: npx fnwrap unwrap"
    : "To remove: npx fnwrap unwrap";
}
