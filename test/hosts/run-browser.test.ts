import fs from "node:fs";
import { expect, test } from "vitest";
import { browserRun, eventsIn } from "../cli/listening.ts";
import { mathProject, TRACE, traceIn, until } from "../cli/running.ts";
import { openPage, serve } from "../support/browser.ts";
import { repository } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";

const pageWith = (script: string, head = "") =>
  `${head}<script type="module">import { add, double } from "/src/math.js";\n${script}</script>`;
const adds = (count: number) =>
  Array.from({ length: count }, (_, n) => [
    `[+] Entering add(a = ${n}, b = 0)`,
    `[-] Exiting add = ${n}`,
  ]).flat();
const loop = (count: number) => `for (let n = 0; n < ${count}; n++) add(n, 0);`;

test("under Vite, a page and its worker are each a process of the trace", async (context) => {
  const { page, logged, errors } = await openPage(context);
  const project = mathProject({
    "index.html": pageWith(`double(2);
      const worker = new Worker("/worker.js", { type: "module" });
      worker.onmessage = () => { worker.terminate(); document.title = "done"; };`),
    "worker.js":
      'import { add } from "./src/math.js";\nadd(5, 6);\nsetTimeout(() => postMessage(0));',
    "vite.config.js":
      'import { add } from "./src/math.js";\nadd(0, 0);\nexport default { cacheDir: "dist/vite" };',
  });
  linkTools(project);
  const before = project.snapshot();
  const run = await browserRun(project, {
    env: { FNWRAP_OUT: "dist/t.jsonl", FNWRAP_REDACT: "b", FNWRAP_FILTER: "add" },
    command: ["node_modules/vite/bin/vite.js", "--host", "127.0.0.1", "--port", "0"],
    ready: /Local: +\S+\s/,
  });
  await page.goto(/Local: +(\S+)/.exec(run.out)![1]);
  await page.waitForFunction("document.title === 'done'");
  run.signalGroup("SIGINT");
  await run.ended;

  const entries = eventsIn(project, "dist/t.jsonl").filter(({ event }) => event === "enter");
  expect(
    entries.map(({ writer, args }) => [writer.replace(/^\d+/, "pid").split(".")[0], args]),
  ).toEqual([
    ["pid", "a = 0, b = [redacted]"],
    ["page-1", "a = 2, b = [redacted]"],
    ["worker-1", "a = 5, b = [redacted]"],
  ]);
  project.fnwrap("report", "dist/t.jsonl", "--chrome", "dist/t.json");
  expect(project.read("dist/t.json")).toContain('"worker 1"');
  expect([traceIn(logged.join("\n")), errors]).toEqual([[], []]);
  expect(project.snapshot()).toEqual(before);
});

test("a burst arrives in order, past a replaced fetch and the application's configure", async (context) => {
  const { page, logged } = await openPage(context);
  const head = "<script>fetch = new Proxy(fetch, { apply() { console.log('seen'); } })</script>";
  const script = `import { configure } from "/src/fnwrap.runtime.js"; configure({ depth: 3 }); ${loop(20_000)}`;
  const project = mathProject({ "index.html": pageWith(script, head) });
  const run = await browserRun(project);
  await page.goto(await serve(project.dir));
  await until(() => run.err.includes("add = 19999"));
  await run.finish();
  expect(traceIn(run.err)).toEqual(adds(20_000));
  expect(logged).toEqual([]);
});

test.for(["closes", "moves on"])(
  "the last lines of a page that %s arrive",
  async (how, context) => {
    const { page } = await openPage(context);
    const project = mathProject({ "index.html": pageWith(`onpagehide = () => { ${loop(700)} };`) });
    const run = await browserRun(project);
    await page.goto(await serve(project.dir));
    await (how === "closes" ? page.close({ runBeforeUnload: true }) : page.goto("about:blank"));
    await until(() => run.err.includes("add = 699"));
    await run.finish();
    expect(traceIn(run.err)).toEqual(adds(700));
  },
);

test("a page that cannot reach the listener says so once, and uses the console", async (context) => {
  const { page, logged } = await openPage(context);
  const project = mathProject({ "index.html": pageWith("window.double = double;") });
  const run = await browserRun(project);
  await page.goto(await serve(project.dir));
  await run.finish();
  await page.evaluate("double(2)");
  await until(() => logged.includes(TRACE[3]));
  await page.evaluate("double(2)");
  const ours = () => logged.filter((line) => !line.startsWith("Failed to load"));
  await expect.poll(ours).toEqual([expect.stringContaining("cannot reach"), ...TRACE, ...TRACE]);
});

test("on-error reaches a page whose files import fnwrap/runtime", async (context) => {
  const { page } = await openPage(context);
  const map =
    '<script type="importmap">{ "imports": { "fnwrap/runtime": "/dist/runtime.js" } }</script>';
  const project = mathProject({
    "index.html": pageWith("double(2); throw new Error();", map),
    "dist/runtime.js": fs.readFileSync(`${repository}/dist/runtime/index.js`),
  });
  project.fnwrap("add-context", "src", "--runtime", "package");
  const run = await browserRun(project, { env: { FNWRAP: "on-error" } });
  await page.goto(await serve(project.dir));
  await until(() => run.err.includes(TRACE[3]));
  await run.finish();
  expect(run.err).toContain(["before an uncaught error", ...TRACE].join("\n"));
});

test("a service worker that takes every request sees none of a page's", async (context) => {
  const { page } = await openPage(context);
  const project = mathProject({
    "sw.js": `onactivate = () => clients.claim();
      onfetch = (event) => event.respondWith(new Response("mock"));`,
    "index.html": pageWith(`navigator.serviceWorker.oncontrollerchange = () => double(2);
      navigator.serviceWorker.register("/sw.js");`),
  });
  const run = await browserRun(project);
  await page.goto(await serve(project.dir));
  await expect.poll(() => traceIn(run.err), { timeout: 20_000 }).toEqual(TRACE);
  await run.finish();
});
