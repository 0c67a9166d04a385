import { spawn } from "node:child_process";
import { onTestFinished, vi } from "vitest";
import { cli, Project } from "../support/project.ts";

export const MATH = `export function add(a, b) {
  return a + b;
}

export function double(n) {
  return add(n, n);
}
`;

export const TRACE = [
  "[+] Entering double(n = 2)",
  " [+] Entering add(a = 2, b = 2)",
  " [-] Exiting add = 4",
  "[-] Exiting double = 4",
];

/** Prints its process id, notes each signal named after it, and ends when its input does. */
const WAIT = `import fs from "node:fs";
for (const signal of process.argv.slice(2)) process.on(signal, () => console.log(signal));
process.stdin.on("end", () => process.exit(7)).resume();
fs.writeSync(1, \`ready \${process.pid}\\n\`);
`;

export const mathProject = (files = {}) =>
  new Project({
    "tsconfig.json": null,
    "src/math.js": MATH,
    "main.js": 'import { double } from "./src/math.js";\nconsole.log(double(2));\n',
    "wait.js": WAIT,
    ...files,
  });

export const traceIn = (text: string) => text.match(/^ *\[[-+]\] .*/gm) ?? [];

export const until = (condition: () => unknown) =>
  vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

/** Starts a program in a process group of its own, as a shell does. */
export function start(project: Project, command: string, args: string[], env = {}) {
  const child = spawn(command, args, {
    cwd: project.dir,
    detached: true,
    env: { ...process.env, NO_COLOR: "1", ...env },
  });
  const started = {
    child,
    out: "",
    err: "",
    ended: new Promise((resolve) => child.on("close", (code, signal) => resolve(code ?? signal))),
    signalGroup: (signal: string) => process.kill(-child.pid!, signal),
  };
  child.stdout.on("data", (data) => (started.out += data));
  child.stderr.on("data", (data) => (started.err += data));
  onTestFinished(() => {
    if (child.exitCode === null && child.signalCode === null) started.signalGroup("SIGKILL");
  });
  return started;
}

/** A run whose command has started, and exits with 7 on `finish()`. */
export async function waitingRun(project: Project, options = ["src"], survives: string[] = []) {
  const args = [cli, "run", ...options, "--", "node", "wait.js", ...survives];
  // A killed run leaves its temporary folder.
  const run = start(project, process.execPath, args, { TMPDIR: temporaryFolderOf(project) });
  await until(() => run.out.includes("ready") || run.child.exitCode !== null);
  const finish = () => (run.child.stdin.end(), run.ended);
  return Object.assign(run, { finish });
}

export function temporaryFolderOf(project: Project) {
  project.write("dist/tmp/.keep", "");
  return project.path("dist/tmp");
}
