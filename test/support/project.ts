import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const cli = path.join(repository, "dist/cli.cjs");

type Files = Record<string, string | Buffer | null>;
type RunOptions = { input?: string | Buffer; env?: Record<string, string>; cwd?: string };

export const lines = (text: string) => text.split("\n").filter(Boolean);

export function tsconfig(options: object = {}, rest: object = { include: ["src"] }) {
  const compilerOptions = {
    strict: true,
    target: "es2022",
    module: "nodenext",
    types: [],
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
    ...options,
  };
  return JSON.stringify({ compilerOptions, ...rest });
}

/**
 * A scratch ES-module TypeScript project, removed when the test that made it ends.
 * `null` leaves out a default file. Its `node_modules` is this repository's, without fnwrap.
 */
export class Project {
  readonly dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-test-")));

  constructor(files: Files = {}) {
    onTestFinished(() => fs.rmSync(this.dir, { recursive: true, force: true }));
    fs.symlinkSync(path.join(repository, "node_modules"), this.path("node_modules"), "junction");
    const all: Files = {
      "package.json": '{ "type": "module" }\n',
      "tsconfig.json": tsconfig(),
      ".gitignore": "node_modules\ndist\n",
      ...files,
    };
    for (const [file, content] of Object.entries(all)) {
      if (content !== null) this.write(file, content);
    }
  }

  path(file: string) {
    return path.join(this.dir, file);
  }

  has(file: string) {
    return fs.existsSync(this.path(file));
  }

  read(file: string) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  write(file: string, content: string | Buffer) {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), content);
  }

  exec(command: string, args: string[], { input = "", env, cwd = "." }: RunOptions = {}) {
    const { error, status, signal, stdout, stderr } = spawnSync(command, args, {
      cwd: this.path(cwd),
      env: { ...process.env, NO_COLOR: "1", ...env },
      input,
      maxBuffer: 1 << 28,
    });
    if (error && !stdout) throw error;
    return { code: status ?? signal, out: String(stdout), err: String(stderr), bytes: stdout };
  }

  node(args: string[], options?: RunOptions) {
    return this.exec(process.execPath, args, options);
  }

  /** Runs the built CLI, whatever its exit code. */
  try(args: string[], options?: RunOptions) {
    return this.node([cli, ...args], options);
  }

  /** Runs the built CLI, which must succeed. */
  fnwrap(...args: string[]) {
    return succeeded(this.try(args));
  }

  /** Runs a program of the project, TypeScript too. */
  run(file = "src/main.ts", env?: Record<string, string>) {
    return this.node(["--import", "tsx", file], { env });
  }

  /** Runs the compiler, which must succeed. */
  tsc(...args: string[]) {
    return succeeded(this.node([this.path("node_modules/typescript/bin/tsc"), ...args]));
  }

  git(...args: string[]) {
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    return succeeded(this.exec("git", [...identity, ...args]));
  }

  commit() {
    this.git("init", "-q");
    this.git("add", ".");
    this.git("commit", "-qm", "Save");
  }

  /** The sorted names of the functions that a command would wrap or unwrap. */
  selected(...args: string[]): string[] {
    const { out, err } = this.try([...args, "--dry", "--json"]);
    expect(out, err).not.toBe("");
    return JSON.parse(out)
      .files.flatMap((file: { functions: string[] }) => file.functions)
      .sort();
  }

  /** Every file's exact bytes as Latin-1, by path, without `node_modules`, `.git` and `dist`. */
  snapshot(folder = ""): Record<string, string> {
    const files = {};
    for (const entry of fs.readdirSync(this.path(folder), { withFileTypes: true })) {
      const file = path.posix.join(folder, entry.name);
      if (["node_modules", ".git", "dist"].includes(file)) continue;
      if (entry.isDirectory()) Object.assign(files, this.snapshot(file));
      else if (entry.isFile()) files[file] = fs.readFileSync(this.path(file), "latin1");
    }
    return files;
  }
}

function succeeded<Result extends { code: unknown; out: string; err: string }>(result: Result) {
  expect(result.code, result.err + result.out).toBe(0);
  return result;
}
