import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, type TestContext } from "vitest";
import { closeLog, type LogOptions, type LogRecord } from "../../src/log/index.ts";
import { parseLog, type ParseOptions, setupLog } from "../../src/log/index.ts";
import { Project, repository } from "../support/project.ts";

/** A project whose `src` can import the built `fnwrap/log`. */
export function installed(files: ConstructorParameters<typeof Project>[0] = {}) {
  const project = new Project(files);
  fs.mkdirSync(project.path("src/node_modules"), { recursive: true });
  fs.symlinkSync(repository, project.path("src/node_modules/fnwrap"), "junction");
  return project;
}

export const MAIN = "src/main.js";

/** `body` starts on line 2 of `MAIN`, and has the module as `L`. */
export function program(body: string) {
  return installed({ [MAIN]: `import * as L from "fnwrap/log"; const { log } = L;\n${body}\n` });
}

/** Starts `MAIN`. `ready` resolves at its first output, and `ended` with its code or signal. */
export function start(project: Project, ...args: string[]) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd: project.dir });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { out: "", err: "" };
  child.stdout.on("data", (text) => (output.out += text));
  child.stderr.on("data", (text) => (output.err += text));
  const ended = once(child, "close").then(([code, signal]) => code ?? signal);
  return { child, output, ended, ready: Promise.race([once(child.stdout, "data"), ended]) };
}

/** Sets up the log of this process, until the test ends. */
export function setup(options: LogOptions) {
  onTestFinished(closeLog);
  setupLog({ test: true, ...options });
}

export function collect(options: LogOptions = {}) {
  const records: LogRecord[] = [];
  setup({ ...options, sinks: [(record) => records.push(record), ...(options.sinks ?? [])] });
  return records;
}

export async function recordsIn(file: string, options?: ParseOptions) {
  const records = [];
  for await (const record of parseLog(file, options)) records.push(record);
  return records;
}

/** Every line of these files must be a record. */
export async function messagesIn(...files: string[]) {
  const onSkip = (text: string) => expect.unreachable(text);
  const records = await Promise.all(files.map((file) => recordsIn(file, { onSkip })));
  return records.flat().map(({ message }) => message);
}

export const numbers = (count: number) => Array.from({ length: count }, (_, i) => String(i));

export const eventually = (value: () => unknown) => expect.poll(value, { timeout: 60_000 });

/** Without the program, the test says that it is skipped, or fails under `CI=true`. */
export function needProgram(name: string, { skip, task }: TestContext) {
  const folders = [...process.env.PATH!.split(path.delimiter), "/usr/sbin"];
  const found = folders.map((folder) => path.join(folder, name)).find(fs.existsSync);
  if (found) return found;
  const reason = `${name} is not installed`;
  if (process.env.CI === "true") throw new Error(reason);
  // Not `console`, which some reporters show only for a test that fails.
  process.stderr.write(`Skipped "${task.name}": ${reason}\n`);
  return skip(reason);
}
