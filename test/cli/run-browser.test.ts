import fs from "node:fs";
import { expect, test } from "vitest";
import { isDevServer } from "../../src/cli/run/browser/dev-server.ts";
import { tsconfig } from "../support/project.ts";
import { browserRun, eventsIn } from "./listening.ts";
import { MATH, mathProject, TRACE, traceIn } from "./running.ts";

const batch = (lines: unknown[], rest = {}) =>
  JSON.stringify({ sender: "a", kind: "page", number: 0, from: 0, lines, ...rest });
const post = async (url: string, body: string) =>
  (await fetch(url, { method: "POST", body })).status;

test("refuses what has no token, is too large or is malformed, and ends with the run", async () => {
  const project = mathProject();
  const before = project.snapshot();
  const run = await browserRun(project);
  const { origin } = new URL(run.url);
  expect(await post(origin, batch(["[+] no token"]))).toBe(403);
  expect(await post(`${origin}/${"0".repeat(32)}`, batch(["[+] wrong token"]))).toBe(403);
  expect((await fetch(run.url)).status).toBe(405);
  expect(await post(run.url, batch([`[+] ${"x".repeat(1 << 20)}`]))).toBe(413);
  for (const body of ["", "{", "null", batch([1]), batch(["[+] a"], { number: -1 })]) {
    expect(await post(run.url, body)).toBe(400);
  }
  expect(await post(run.url, batch(["[+] \x1b[2J\r\u202e", `[+] ${run.url}`]))).toBe(202);
  expect(await run.finish()).toBe(7);
  expect(traceIn(run.err)).toEqual([String.raw`[+] \u001b[2J\r\u202e`, `[+] ${origin}/[redacted]`]);
  await expect(post(run.url, batch([]))).rejects.toThrow();
  expect(project.snapshot()).toEqual(before);
});

test("batches come out in order and once, also when a signal ends the run", async () => {
  const run = await browserRun(mathProject());
  for (const number of [1, 0, 1, 4]) {
    await post(run.url, batch([`[+] ${number}`], { number, from: number }));
  }
  run.child.kill("SIGTERM");
  expect(await run.ended).toBe(143);
  expect(traceIn(run.err)).toEqual(["[+] 0", "[+] 1", "[+] 4"]);
  expect(run.err).toContain("2 lines of page-1 did not arrive");
});

test("only events reach a .jsonl file, under the sender's own name", async () => {
  const project = mathProject();
  const run = await browserRun(project, { env: { FNWRAP_OUT: "out/t.jsonl" } });
  const event = { v: 1, writer: "1.0.a", time: 1, event: "return", id: 1, name: "f", value: "1" };
  const sent = [
    { ...event, v: 2 },
    { ...event, id: "1" },
    { ...event, name: "\x1b", more: { v: 1 } },
  ];
  await post(run.url, batch(["text", "{", ...sent.map((it) => JSON.stringify(it))]));
  await run.finish();
  expect(eventsIn(project, "out/t.jsonl")).toEqual([
    { ...event, name: "\\u001b", writer: expect.stringMatching(/^page-1\./) },
  ]);
});

test.for(["local", "package"])(
  "a killed run's code leaves a committed %s runtime",
  async (where) => {
    const project = mathProject();
    project.fnwrap("add-context", "src", "--runtime", where);
    const before = project.snapshot();
    for (const args of [
      ["unwrap", "--only", "trace"],
      ["run", "src", "--", "node", "-v"],
    ]) {
      const run = await browserRun(project);
      run.signalGroup("SIGKILL");
      await run.ended;
      project.fnwrap(...args);
      if (where === "local") expect(JSON.stringify(project.snapshot())).not.toContain(run.url);
      project.fnwrap("unwrap", "--only", "trace");
      expect(project.snapshot()).toEqual(before);
    }
    await (await browserRun(project)).finish();
    expect(project.snapshot()).toEqual(before);
  },
);

test("Node traces as it does without the flag, and the runtime compiles", () => {
  const project = mathProject();
  const { err } = project.fnwrap("run", "--browser", "src", "--", "node", "main.js");
  expect(traceIn(err)).toEqual(TRACE);

  project.write("tsconfig.json", tsconfig({ target: "es5", importHelpers: true, noEmit: true }));
  project.write("src/typed.ts", MATH.replace(/\b(a|b|n)(?=[,)].* \{)/g, "$1: number"));
  project.fnwrap(
    "run",
    "--browser",
    "src/typed.ts",
    "--",
    "node",
    "node_modules/typescript/bin/tsc",
  );
});

test("a dev server without --browser gets a hint", () => {
  const scripts = { dev: "vite --open", build: "tsc && vite build" };
  const project = mathProject({ "package.json": JSON.stringify({ scripts }), "vite.js": "" });
  const serves = (command: string) => isDevServer(command.split(" "), project.dir);
  const servers = ["npx vite", "npm run dev", "pnpm dev", "next dev", "ng serve"];
  const others = ["npx vitest", "npm run build", "vite --mode a build", "node invite.js"];
  expect([...servers, ...others].filter(serves)).toEqual(servers);
  expect(project.fnwrap("run", "src", "--", "node", "vite.js").err).toContain("add --browser");
});

test("the token is blanked in what was built during the run", async () => {
  const project = mathProject();
  fs.unlinkSync(project.path("node_modules"));
  const run = await browserRun(project);
  const built = ["dist/app.js", "dist/app.js.map", "node_modules/.vite/deps/shared.js"];
  for (const file of built) project.write(file, `post("${run.url}"); // é`);
  await run.finish();
  const blanked = `post("${new URL(run.url).origin}/${"0".repeat(32)}"); // é`;
  expect(built.map((file) => project.read(file))).toEqual(built.map(() => blanked));
});
