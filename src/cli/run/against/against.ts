// `run --against <ref>`: one run in a copy with the commit's source, one here, and their diff.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import tty from "node:tty";
import { UsageError } from "../../../engine/index.ts";
import { changesSince } from "../../../project/earlier/changes.ts";
import { Copy } from "../../../project/earlier/copy.ts";
import { targetsIn, turnBack } from "../../../project/earlier/turn-back.ts";
import type { Found } from "../../../project/files/find.ts";
import { excluding } from "../../../project/files/globs.ts";
import {
  currentFolder,
  isInside,
  realPath,
  shownPath,
  statOf,
} from "../../../project/files/paths.ts";
import { describeError } from "../../../project/files/system-errors.ts";
import { Repository } from "../../../project/select/git.ts";
import { gitRootOf } from "../../../project/settings/package.ts";
import type { Task } from "../../../project/task.ts";
import {
  type Colours,
  coloursFor,
  count,
  printable,
  type Streams,
  write,
} from "../../output/terminal.ts";
import type { TargetFlags } from "../../targets.ts";
import { withTraces } from "../../traces.ts";
import { type RunFlags, runTraced } from "../run.ts";
import { exitCodeFor, Signals } from "../signals.ts";
import { traceFileOf } from "../trace-file.ts";
import { runInCopy } from "./earlier-run.ts";
import { SharedInput } from "./input.ts";
import { BUILD_ADVICE, someOf, verdictOf, whyNothing } from "./notes.ts";
import { byName } from "./selection.ts";

export interface Request {
  ref: string;
  paths: readonly string[];
  commandLine: readonly string[];
  found: Found;
  options: Task["options"];
  flags: RunFlags & TargetFlags;
}

/** Returns the exit code of the command on today's source. */
export async function runAgainst(request: Request, streams: Streams): Promise<number> {
  const { commandLine, flags } = request;
  const cwd = currentFolder();
  const ref = printable(request.ref);
  const keptTrace = traceFileOf(streams.env);
  if (keptTrace && !/\.jsonl$/i.test(keptTrace)) {
    throw new UsageError("with --against, FNWRAP_OUT must end in .jsonl; it gets today's trace");
  }
  const repository = new Repository(cwd, true, "--against needs");
  const changes = changesFor(request, repository, cwd);
  const options = { ...request.options, mutations: true };
  const found = await byName(request.found, options, flags.runtime);
  const colours = coloursFor(streams);
  const say = (line: string): void => write(streams.stderr, `${line}\n`);
  const env = { ...streams.env, FNWRAP: undefined };

  const signals = new Signals();
  const folder = realPath(fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-")));
  const input = tty.isatty(0) ? undefined : new SharedInput(streams.stdin);
  const stopped = async (): Promise<number | undefined> => {
    const signal = await signals.received();
    return signal && exitCodeFor(signal);
  };
  try {
    say(colours.dim(`Running a copy with ${count(changes.length, "file")} as at ${ref}.`));
    const root = path.join(folder, path.basename(repository.root) || "project");
    const copy = new Copy(repository.root, root, new Set(repository.ignored()));
    repository.shareWith(root);
    for (const steps of [copy.make(), turnBack(copy, changes)]) {
      while (!steps.next().done) if (await stopped()) return (await stopped())!;
    }
    if (copy.leftOut.length > 0) {
      const names = someOf(copy.leftOut.map((file) => shownPath(file, cwd)));
      say(colours.yellow(`Too large or unreadable, and so not in the copy: ${names}`));
    }
    const isWhole = found.targets.every(({ names }) => !names);
    const negated = request.paths.flatMap((text) => (text.startsWith("!") ? text.slice(1) : []));
    const isExcluded = excluding([...(flags.ignore ?? []), ...negated], cwd);
    const targets = targetsIn(copy, changes, found.targets, (it) => isWhole && !isExcluded(it));
    const earlier = await runInCopy(
      copy,
      changes,
      commandLine,
      (moved, hidden) => runTraced(moved, { targets, leftovers: [] }, options, flags, hidden),
      { ...streams, env },
      input,
    );
    if (await stopped()) return (await stopped())!;

    const trace = path.join(folder, ".today.jsonl");
    const code = await runTraced(commandLine, found, options, flags, {
      ...streams,
      env: { ...env, FNWRAP_OUT: trace },
      command: { stdio: [input ? "pipe" : "inherit", "inherit", "inherit"], onStart: input?.feed },
    });
    const hasTrace = Boolean(statOf(trace)?.size);
    if (keptTrace && hasTrace) {
      await pipeline(fs.createReadStream(trace), fs.createWriteStream(keptTrace, { flags: "a" }));
    }
    if (await stopped()) return code;

    if (earlier.calls === 0) {
      const { note, output } = whyNothing(earlier, ref);
      write(streams.stderr, `\n${colours.yellow(note)}\n${output}`);
    } else {
      const verdict = verdictOf(earlier, code, ref);
      say(`\n${earlier.code === 0 ? verdict : colours.yellow(verdict)}`);
      if (hasTrace) write(streams.stderr, await diffOf(earlier.trace, trace, ref, colours));
      else
        say(
          colours.yellow(`Nothing to compare: today it called no traced function. ${BUILD_ADVICE}`),
        );
    }
    return code;
  } finally {
    input?.close();
    remove(folder, say);
    signals.release();
  }
}

function changesFor(
  { ref, paths, found, flags }: Request,
  repository: Repository,
  cwd: string,
): ReturnType<typeof changesSince> {
  const outside = found.targets.find((target) => !isInside(target.path, repository.root));
  if (outside) {
    const file = shownPath(outside.path, cwd);
    throw new UsageError(`--against needs files of this repository, and ${file} is outside it`);
  }
  if (found.targets.length === 0)
    throw new UsageError("nothing to compare: no function is selected");
  const listed = flags.stdin ? found.targets.map((target) => shownPath(target.path, cwd)) : [];
  const given = paths.length > 0 || flags.stdin ? [...paths, ...listed] : ["."];
  const changes = changesSince(repository, ref, given, cwd);
  if (changes.length > 0) return changes;
  const inner = gitRootOf(path.dirname(found.targets[0].path));
  if (inner && inner !== repository.root && isInside(inner, repository.root)) {
    const name = shownPath(inner, cwd);
    throw new UsageError(`${name} is a repository of its own: use --against from inside it`);
  }
  throw new UsageError(
    `nothing to compare: apart from tests, nothing in ${given[0] === "." ? "this folder" : someOf(given)} ` +
      `differs from ${ref}. Name a commit at which it worked, such as ${ref}~1`,
  );
}

/** Whatever becomes of the comparison, the exit code is the command's. */
async function diffOf(good: string, bad: string, ref: string, palette: Colours): Promise<string> {
  try {
    const how = { labels: [ref, "the working tree"] as [string, string], palette };
    return (await withTraces(({ diffTraces }) => diffTraces(good, bad, how))).text;
  } catch (error) {
    return `Could not compare the runs: ${printable(describeError(error))}\n`;
  }
}

/** A process that the command left may still write there, which must not hide the result. */
function remove(folder: string, say: (line: string) => void): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    say(`Could not remove ${printable(folder)}.`);
  }
}
