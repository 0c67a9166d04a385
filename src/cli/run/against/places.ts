// The copy is in another folder than the project, which must make no difference.
import fs from "node:fs";
import readline from "node:readline";
import { pipeline } from "node:stream/promises";
import { pathToFileURL } from "node:url";
import type { Copy } from "../../../project/earlier/copy.ts";
import { realPath, statOf, withSlashes } from "../../../project/files/paths.ts";
import { REPOSITORY_VARIABLES } from "../../../project/select/git.ts";

export type Move = [from: string, to: string];

/** Replaces whole paths and their beginnings: `/app` in `/app/src`, not in `/apple` or `/x/app`. */
export function mover(moves: readonly Move[]): (text: string) => string {
  const to = new Map(moves);
  const choices = [...to.keys()].map((it) => it.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\w.-])(?:${choices.join("|")})(?![\\w.-])`, "g");
  return (text) => text.replace(pattern, (from) => to.get(from)!);
}

/** `npx` leaves the project's path in several variables, and a shell may know it by a link. */
export function intoCopy(copy: Copy, cwd: string, { PWD }: NodeJS.ProcessEnv): Move[] {
  const isAlias = PWD && statOf(PWD) && realPath(PWD) === cwd;
  const moves: Move[] = [[copy.source, copy.root]];
  return isAlias ? [[PWD, copy.pathOf(cwd)], ...moves] : moves;
}

export function variablesIn(
  env: NodeJS.ProcessEnv,
  move: (text: string) => string,
  temporary: string,
): NodeJS.ProcessEnv {
  const kept = Object.entries(env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  return {
    ...Object.fromEntries(kept.map(([name, value]) => [name, value && move(value)])),
    // Jest and others keep compiled source there.
    ...(process.platform === "win32" ? { TEMP: temporary, TMP: temporary } : { TMPDIR: temporary }),
    // pnpm would install again, since the project has moved.
    pnpm_config_verify_deps_before_run: "false",
  };
}

export interface Tally {
  calls: number;
  failedTests: Set<string>;
}

/** Writes the trace as if it had been made in the project, with its files' names of today. */
export async function moveTrace(
  from: string,
  to: string,
  folders: readonly Move[],
  renames: readonly Move[],
): Promise<Tally> {
  const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);
  const spellings = [
    (it: string) => inJson(inJson(it)),
    inJson,
    withSlashes,
    (it: string) => pathToFileURL(it).pathname,
  ];
  const moves = [
    ...folders.flatMap((move) => spellings.map((spell) => move.map(spell))),
    ...renames.map((move) => move.map((file) => `"file":${JSON.stringify(file)}`)),
  ];
  const tally: Tally = { calls: 0, failedTests: new Set() };
  const lines = readline.createInterface({ input: fs.createReadStream(from), crlfDelay: Infinity });
  async function* moved(): AsyncGenerator<string> {
    let batch = "";
    for await (const line of lines) {
      if (line.includes('"event":"enter"')) tally.calls++;
      else if (line.includes('"event":"test"')) note(line, tally.failedTests);
      batch += `${moves.reduce((text, [old, now]) => text.replaceAll(old, () => now), line)}\n`;
      if (batch.length < 1 << 16) continue;
      yield batch;
      batch = "";
    }
    yield batch;
  }
  await pipeline(moved, fs.createWriteStream(to, { mode: 0o600 }));
  return tally;
}

/** The last verdict of a test that was tried again counts. */
function note(line: string, failed: Set<string>): void {
  const test = /"test":("(?:[^"\\]|\\.)*")/.exec(line)?.[1];
  if (!test) return;
  if (line.includes('"verdict":"failed"')) failed.add(JSON.parse(test) as string);
  else failed.delete(JSON.parse(test) as string);
}
