import { expect, test } from "vitest";
import { lines, Project, repository } from "../support/project.ts";
import { chromeOf, fieldsOf, record, reportOf, traced } from "./traces.ts";

const eventsOf = (project) => lines(project.read("t.jsonl")).map((line) => JSON.parse(line));

test("the runtime writes the documented fields", () => {
  const project = traced(`function* items() { yield check("a\\n"); }
    function check(text) { throw new RangeError("bad"); }
    function main() { try { [...items()]; } catch { return { ok: false }; } }
    main();`);
  const file = "main.js";
  const started = Date.now();
  record(project);
  const stamp = {
    v: 1,
    writer: expect.stringMatching(/^\d+\.0\.\w+$/),
    time: expect.closeTo(started * 1000, -9),
  };
  expect(eventsOf(project)).toEqual(
    [
      { event: "enter", id: 1, parent: 0, name: "main", args: "", file },
      { event: "enter", id: 2, parent: 1, name: "items", args: "", file, kind: "generator" },
      { event: "enter", id: 3, parent: 1, name: "check", args: 'text = "a\\n"', file },
      { event: "throw", id: 3, name: "check", value: "RangeError: bad" },
      { event: "throw", id: 2, name: "items", value: "RangeError: bad" },
      { event: "return", id: 1, name: "main", value: "{ ok: false }" },
    ].map((event) => ({ ...stamp, ...event })),
  );
});

test("concurrent calls keep their own parents across await and timers", () => {
  const project = traced(`function step(n) {}
    async function job(n) {
      await new Promise((resolve) => setTimeout(resolve, 6 - 2 * n));
      step(n);
      setTimeout(step, 1, n);
    }
    await Promise.all([job(1), job(2), job(3)]);`);
  record(project);
  const entries = eventsOf(project).filter(({ event }) => event === "enter");
  const pairs = entries
    .filter(({ name }) => name === "step")
    .map(({ parent, args }) => `${entries.find(({ id }) => id === parent)?.args} > ${args}`);
  expect(pairs.sort()).toEqual([1, 1, 2, 2, 3, 3].map((n) => `n = ${n} > n = ${n}`));
});

test("processes and workers append whole lines to one file at once", () => {
  const project = traced(`import { fork } from "node:child_process";
    import { isMainThread, Worker } from "node:worker_threads";
    function work(text) { return text; }
    if (isMainThread && !process.send) {
      for (const _ of [1, 2]) fork("main.js"), new Worker("./main.js");
    }
    for (let i = 0; i < 3000; i++) work("é".repeat(i % 100));`);
  record(project);
  const report = reportOf(project);
  expect(report).toMatchObject({ processes: 5, unreadLines: 0 });
  expect(fieldsOf(report, "calls", "unfinished")).toEqual({ work: [15000, 0] });
  const labels = chromeOf(project).filter(({ name }) => name === "process_name");
  expect(labels.filter(({ args }) => /^pid \d+, thread [12]$/.test(args.name)).length).toBe(2);
});

test("process.exit leaves the open calls unfinished", () => {
  const project = traced(`function quit() { process.exit(3); }\nquit();`);
  expect(record(project).code).toBe(3);
  expect(fieldsOf(reportOf(project), "calls", "unfinished")).toEqual({ quit: [1, 1] });
});

test("a trace that format 1's first release wrote opens whole", () => {
  const trace = `${repository}test/frozen/traces/format-1.jsonl`;
  const project = new Project();
  const report = reportOf(project, trace, "--chrome", "t.json", "--html", "t.html");
  expect(report).toMatchObject({ unreadLines: 0, processes: 3, logLines: 2, droppedLines: 202 });
  expect(fieldsOf(report, "calls", "errors", "unfinished")).toEqual({
    order: [2, 1, 0],
    load: [2, 0, 0],
    sleep: [2, 0, 0],
    prices: [2, 1, 0],
    price: [2, 1, 0],
    hang: [1, 0, 1],
    Badge: [1, 0, 0],
    useState: [1, 0, 0],
    factorial: [3, 0, 0],
    step: [2, 1, 0],
    walk: [1, 1, 0],
  });
  const drawn = JSON.parse(project.read("t.json")).traceEvents.filter(({ ph }) => ph !== "M");
  expect(drawn.length).toBe(report.calls + report.logLines);
});

test("a trace with places and tests opens whole", () => {
  const trace = `${repository}test/frozen/traces/format-1-places.jsonl`;
  const { unreadLines, functions } = reportOf(new Project(), trace, "--html", "t.html");
  expect(unreadLines).toBe(0);
  expect(functions).toMatchObject([
    { name: "parse", file: "src/version.js", line: 1, calls: 8, errors: 1 },
    { name: "includes", file: "src/range.js", line: 7, calls: 2, errors: 0 },
    { name: "parse", file: "src/range.js", line: 3, calls: 4, errors: 1 },
  ]);
});
