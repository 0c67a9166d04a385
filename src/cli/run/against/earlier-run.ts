import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Writable } from "node:stream";
import { UsageError } from "../../../engine/index.ts";
import type { Change } from "../../../project/earlier/changes.ts";
import type { Copy } from "../../../project/earlier/copy.ts";
import { currentFolder, shownPath } from "../../../project/files/paths.ts";
import { projectRootOf } from "../../../project/settings/package.ts";
import type { Streams } from "../../output/terminal.ts";
import type { SharedInput } from "./input.ts";
import { intoCopy, type Move, mover, moveTrace, type Tally, variablesIn } from "./places.ts";

export interface EarlierRun extends Tally {
  /** Nothing if the command was not started. */
  code?: number;
  trace: string;
  /** What fnwrap and the command printed. */
  output(): string;
}

/** Runs the command in the copy and keeps its output back. Its files go beside the copy. */
export async function runInCopy(
  copy: Copy,
  changes: readonly Change[],
  commandLine: readonly string[],
  run: (commandLine: string[], streams: Streams) => Promise<number>,
  streams: Streams,
  input: SharedInput | undefined,
): Promise<EarlierRun> {
  const cwd = currentFolder();
  const [raw, trace, log, temporary] = ["raw.jsonl", "earlier.jsonl", "output", "tmp"].map((name) =>
    path.join(copy.root, "..", `.${name}`),
  );
  fs.mkdirSync(temporary);
  fs.writeFileSync(raw, "", { mode: 0o600 });
  const descriptor = fs.openSync(log, "a", 0o600);
  const hidden = new Writable({
    write(chunk: Buffer, _encoding, done): void {
      fs.writeSync(descriptor, chunk);
      done();
    },
  });
  const move = mover(intoCopy(copy, cwd, streams.env));
  const PWD = copy.pathOf(cwd);
  let code: number | undefined;
  try {
    fs.mkdirSync(PWD, { recursive: true });
    process.chdir(PWD);
    code = await run(commandLine.map(move), {
      stdin: streams.stdin,
      stdout: hidden,
      stderr: hidden,
      env: { ...variablesIn(streams.env, move, temporary), PWD, FNWRAP_OUT: raw },
      command: { stdio: [input ? "pipe" : "ignore", descriptor, descriptor], onStart: input?.feed },
    });
  } catch (error) {
    // The selection fits today's source, and need not fit the commit's.
    if (!(error instanceof UsageError)) throw error;
    hidden.write(`${error.message}\n`);
  } finally {
    process.chdir(cwd);
    fs.closeSync(descriptor);
  }

  const folders: Move[] = [
    [temporary, os.tmpdir()],
    [copy.root, copy.source],
  ];
  const renames = changes.flatMap(({ path: file, renamedFrom }): Move[] => {
    const root = projectRootOf(file, cwd);
    return renamedFrom ? [[shownPath(renamedFrom, root), shownPath(file, root)]] : [];
  });
  const tally = await moveTrace(raw, trace, folders, renames);
  fs.rmSync(raw);
  const output = (): string => fs.readFileSync(log, "utf8").replaceAll(copy.root + path.sep, "");
  return { ...tally, code, trace, output };
}
