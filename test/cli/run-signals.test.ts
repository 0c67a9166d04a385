import fs from "node:fs";
import { expect, test } from "vitest";
import { cli, type Project } from "../support/project.ts";
import { MATH, mathProject, start, until, waitingRun } from "./running.ts";

test.each([
  ["SIGINT", "group", 130],
  ["SIGINT", "process", 130],
  ["SIGTERM", "group", 143],
  ["SIGTERM", "process", 143],
  ["SIGHUP", "group", 129],
  ["SIGHUP", "process", 129],
] as const)("%s to the %s ends the command and restores", async (signal, whom, code) => {
  const project = mathProject();
  const before = project.snapshot();
  const run = await waitingRun(project);
  expect(project.snapshot()).not.toEqual(before);
  if (whom === "group") run.signalGroup(signal);
  else run.child.kill(signal);
  expect(await run.ended).toBe(code);
  expect(project.snapshot()).toEqual(before);
});

test("a command that survives signals stays traced until it ends", async () => {
  const project = mathProject();
  const before = project.snapshot();
  const run = await waitingRun(project, ["src"], ["SIGTERM"]);
  run.child.kill("SIGTERM");
  await until(() => run.out.includes("SIGTERM"));
  expect(project.snapshot()).not.toEqual(before);
  expect(await run.finish()).toBe(7);
  expect(project.snapshot()).toEqual(before);
});

/** Enough for worker processes, and for signals to land while files are being written. */
const largeProject = () =>
  mathProject(Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`src/m${n}.js`, MATH])));

test.each(["wrapping", "the command"])("Ctrl-C again and again, from during %s", async (when) => {
  const project = largeProject();
  const before = project.snapshot();
  const run = start(project, "node", [cli, "run", "src", "--", "node", "wait.js"]);
  await until(() =>
    when === "wrapping" ? project.has("src/fnwrap.runtime.js") : run.out.includes("ready"),
  );
  const pressing = setInterval(() => run.signalGroup("SIGINT"), 2);
  run.child.on("exit", () => clearInterval(pressing));
  expect([130, "SIGINT"], run.err).toContain(await run.ended);
  expect(project.snapshot()).toEqual(before);
  expect(run.err).not.toContain("error");
});

test("after kill -9, status shows what is left and unwrap removes it", async () => {
  const project = mathProject();
  const before = project.snapshot();
  const run = await waitingRun(project);
  run.signalGroup("SIGKILL");
  await run.ended;
  expect(project.fnwrap("status").out.replace(/run \w{8}/g, "run ID")).toBe(
    "src/math.js:1 add: trace (run ID)\nsrc/math.js:5 double: trace (run ID)\n" +
      "2 functions wrapped in 1 file.\nRuntime: src/fnwrap.runtime.js\n" +
      "A run removes its own traces as it ends. If none is running: npx fnwrap unwrap\n",
  );
  expect(project.fnwrap("run", "src", "--", "true").err).toContain("Other wrappers are still");
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test("kill -9 during wrapping blocks no later run, and unwrap removes the rest", async () => {
  const project = largeProject();
  const before = project.snapshot();
  const run = start(project, "node", [cli, "run", "src", "--", "node", "wait.js"]);
  await until(() => project.has("src/fnwrap.runtime.js"));
  run.signalGroup("SIGKILL");
  await run.ended;
  expect(project.fnwrap("run", "src", "--", "node", "main.js").out).toBe("4\n");
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

/** util-linux's `script` gives the run a real terminal. */
async function inTerminal(project: Project, survives = "") {
  const line = `exec node "$CLI" run src -- node wait.js ${survives}`;
  const terminal = start(project, "script", ["-qefc", line, "/dev/null"], { CLI: cli });
  await until(() => terminal.out.includes("ready"));
  return terminal;
}
const onLinux = test.runIf(process.platform === "linux");

onLinux("in a terminal, each Ctrl-C reaches the command once", async () => {
  const project = mathProject();
  const before = project.snapshot();
  const terminal = await inTerminal(project, "SIGINT");
  const received = () => terminal.out.split("SIGINT").length - 1;
  for (const presses of [1, 2]) {
    terminal.child.stdin.write("\x03");
    await until(() => received() >= presses);
  }
  terminal.child.stdin.write("\x04");
  expect(await terminal.ended).toBe(7);
  expect(received()).toBe(2);
  expect(project.snapshot()).toEqual(before);
});

onLinux("closing the terminal restores", async () => {
  const project = mathProject();
  const terminal = await inTerminal(project);
  terminal.child.kill("SIGKILL");
  await until(() => fs.readdirSync(project.path("src")).length === 1);
  expect(project.read("src/math.js")).toBe(MATH);
});
