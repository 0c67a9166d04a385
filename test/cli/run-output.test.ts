import { expect, test } from "vitest";
import { cli, lines, type Project } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";
import { MATH, mathProject, start, TRACE, traceIn, until } from "./running.ts";

const CALLS = 100;
const WRITERS = ["a", "b", "c"];

/** Its entry line is longer than a pipe writes in one piece. */
const PARAMETERS = Array.from({ length: 150 }, (_, index) => `p${index}`);
const WIDE = `function wide(${PARAMETERS}) {}
exports.work = (letter) => {
  for (let n = 0; n < ${CALLS}; n++) wide(...Array(150).fill(letter.repeat(40)));
};
`;

function expectWholeLines(project: Project, command: string) {
  // A slow reader fills the pipe, which is when writes get split.
  const line = `node "$0" run src --enable wide -- node ${command} 2>&1 >/dev/null | dd bs=8`;
  const output = project.exec("sh", ["-c", line, cli]).out;
  const entry = (letter: string) =>
    `[+] Entering wide(${PARAMETERS.map((name) => `${name} = "${letter.repeat(40)}"`).join(", ")})`;
  const all = lines(output);
  for (const letter of WRITERS) {
    expect(all.filter((line) => line === entry(letter)).length, output.slice(-999)).toBe(CALLS);
  }
  const exits = all.filter((line) => line === "[-] Exiting wide = undefined");
  expect(exits.length).toBe(CALLS * WRITERS.length);
}

const eachWriter = (file: (letter: string) => [string, string]) =>
  Object.fromEntries(WRITERS.map(file));

test.each([
  ["child processes", 'require("node:child_process").fork(file)'],
  ["children with captured output", 'require("node:child_process").execFile("node", [file])'],
  ["worker threads", 'new (require("node:worker_threads").Worker)(file)'],
])("long lines from %s arrive whole", (_, startOne) => {
  const project = mathProject({
    "src/wide.cjs": WIDE,
    ...eachWriter((it) => [`${it}.cjs`, `require("./src/wide.cjs").work("${it}");`]),
    "all.cjs": `for (const file of ["./a.cjs", "./b.cjs", "./c.cjs"]) ${startOne};`,
  });
  expectWholeLines(project, "all.cjs");
});

test.each([
  ["vitest", "vitest/vitest.mjs run --no-cache --globals --maxWorkers=3 --pool=forks"],
  ["vitest's threads", "vitest/vitest.mjs run --no-cache --globals --maxWorkers=3 --pool=threads"],
  ["Jest", "jest/bin/jest.js --no-watchman --no-cache --cacheDirectory=dist --maxWorkers=3"],
])("long lines from the workers of %s arrive whole", (runner, command) => {
  const project = mathProject({
    "package.json": "{}",
    "src/wide.js": WIDE,
    ...eachWriter((it) => [
      `${it}.test.js`,
      `test("${it}", () => require("./src/wide.js").work("${it}"));`,
    ]),
  });
  if (runner === "Jest") linkTools(project);
  expectWholeLines(project, `node_modules/${command}`);
});

test("a relative FNWRAP_OUT is one file for children in every folder", () => {
  const project = mathProject();
  const script = "node main.js && cd src && node ../main.js";
  const env = { FNWRAP_OUT: "logs/trace.log" };
  const { err } = project.try(["run", "src", "--", "sh", "-c", script], { env });
  expect(lines(project.read("logs/trace.log"))).toEqual([...TRACE, ...TRACE]);
  expect(traceIn(err)).toEqual([]);
});

test("the user's NODE_OPTIONS still apply", () => {
  const env = { NODE_OPTIONS: "--title=mine" };
  const { out } = mathProject().try(["run", "src", "--", "node", "-p", "process.title"], { env });
  expect(out).toBe("mine\n");
});

test("a missing temporary folder does not stop the trace", () => {
  const project = mathProject();
  const env = { TMPDIR: project.path("missing") };
  expect(traceIn(project.try(["run", "src", "--", "node", "main.js"], { env }).err)).toEqual(TRACE);
});

test("after 2>&1, the trace and the program's output keep their order", () => {
  const line = 'node "$0" run src -- sh -c "node main.js; node main.js" 2>&1 | cat';
  const { out } = mathProject().exec("sh", ["-c", line, cli]);
  expect(lines(out).slice(1, -1)).toEqual([...TRACE, "4", ...TRACE, "4"]);
});

const LOUD = `import { double } from "./src/math.js";
for (let n = 0; n < 20_000; n++) double(2);
console.log("done");
`;

test("a reader that leaves early does not stop the restoring", () => {
  const project = mathProject({ "loud.js": LOUD });
  const before = project.snapshot();
  const line = 'node "$0" run src -- node loud.js 2>&1 | head -n 2';
  expect(traceIn(project.exec("sh", ["-c", line, cli]).out)).toEqual([TRACE[0]]);
  expect(project.snapshot()).toEqual(before);
});

test("the files are back while a pager still holds up the output", async () => {
  const project = mathProject({ "loud.js": LOUD });
  const run = start(project, "node", [cli, "run", "src", "--", "node", "loud.js"]);
  run.child.stderr.pause();
  await until(() => run.out === "done\n" && project.read("src/math.js") === MATH);
  run.child.stderr.resume();
  expect(await run.ended).toBe(0);
  expect(traceIn(run.err).length).toBe(80_000);
});
