import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import * as L from "../../src/log/index.ts";
import { Project, repository } from "../support/project.ts";
import { eventually, MAIN, messagesIn, needProgram, numbers } from "./support.ts";
import { program, setup, start } from "./support.ts";

const filesIn = (folder: string) =>
  fs
    .readdirSync(folder)
    .sort()
    .map((name) => `${folder}/${name}`);

const LOAD = (sink: string, count: number) => `
  L.setupLog({ sinks: [L.${sink}("a.log", { rotate: { size: "16K", archive: "old", gzip: true, keepPlain: 2 } })] });
  for (let i = 0; i < ${count}; i++) {
    log.info((process.argv[2] ?? "") + i);
    if (i % 500 === 0) await new Promise(setImmediate);
  }`;

test.each(["fileSink", "bufferedFileSink"])("%s rotates under load, in order", async (sink) => {
  const project = program(`${LOAD(sink, 20_000)} await L.closeLog();`);
  expect(project.node([MAIN])).toMatchObject({ code: 0, err: "" });
  const old = filesIn(project.path("old"));
  expect(await messagesIn(...old, project.path("a.log"))).toEqual(numbers(20_000));
  expect(old.length).toBeGreaterThan(50);
  expect(old.filter((file) => !file.endsWith(".log.gz"))).toEqual(old.slice(-2));
  for (const file of old.slice(-2)) expect(fs.statSync(file).size).toBeLessThanOrEqual(16384);
});

test("processes that rotate one file lose and repeat no line", async () => {
  // One that is held up between its look at the file and its write must not find it compressed.
  const project = program(LOAD("fileSink", 5000).replace("gzip: true", "gzip: false"));
  const runs = [..."abcd"].map((name) => start(project, name));
  for (const { ended, output } of runs) expect([await ended, output.err]).toEqual([0, ""]);
  const messages = await messagesIn(...filesIn(project.path("old")), project.path("a.log"));
  const sent = [..."abcd"].flatMap((name) => numbers(5000).map((n) => name + n));
  expect(messages.sort()).toEqual(sent.sort());
});

test("a crash during rotation loses no line, and the next run finishes the compression", async () => {
  const project = program(`${LOAD("bufferedFileSink", 5000)} process.exit(3);`);
  expect(project.node([MAIN]).code).toBe(3);
  const rotate = { size: "1G", archive: project.path("old"), gzip: true, keepPlain: 0 } as const;
  setup({ sinks: [L.fileSink(project.path("a.log"), { rotate })] });
  await L.closeLog();
  const old = filesIn(project.path("old"));
  expect(old.filter((file) => !file.endsWith(".gz"))).toEqual([]);
  expect(await messagesIn(...old, project.path("a.log"))).toEqual(numbers(5000));
});

test("only the newest files are kept, and other files are not touched", async () => {
  const others = ["a.b.20200101T000000.000000Z-1.log", "a.log.1", "a.old.log"];
  const project = new Project(Object.fromEntries(others.map((name) => [`logs/${name}`, ""])));
  setup({ sinks: [L.fileSink(project.path("logs/a.log"), { rotate: { size: 1, keep: 3 } })] });
  for (const n of numbers(9)) L.log.info(n);
  const files = filesIn(project.path("logs"));
  expect(await messagesIn(...files)).toEqual(["5", "6", "7", "8"]);
  expect(files).toHaveLength(4 + others.length);
});

test("a file rotates by age, across a restart and while running", async () => {
  const project = new Project();
  const file = project.path("logs/a.log");
  const run = (age: "1000d" | number, message: string) => {
    setup({ sinks: [L.fileSink(file, { rotate: { age } })] });
    L.log.info(message);
  };
  const contents = () => Promise.all(filesIn(project.path("logs")).map((one) => messagesIn(one)));
  run("1000d", "old");
  fs.utimesSync(file, 0, 0);
  run("1000d", "new");
  run("1000d", "same");
  expect(await contents()).toEqual([["old"], ["new", "same"]]);
  run(50, "tick");
  const before = (await contents()).length;
  await eventually(() => (L.log.info("tick"), filesIn(project.path("logs")).length)).not.toBe(
    before,
  );
});

test("a write that is held up past the end of a period still ends its file", async () => {
  const project = program(`import fs from "node:fs";
    let time = Date.now();
    Date.now = () => time;
    L.setupLog({ sinks: [L.fileSink("logs/a.log", { rotate: { age: "1d" } })] });
    log.info("early");
    const { writeSync } = fs;
    fs.writeSync = (fd, text) => {
      const written = writeSync(fd, text);
      time += 86_400_000;
      fs.futimesSync(fd, time / 1000, time / 1000);
      fs.writeSync = writeSync;
      return written;
    };
    log.info("held up");
    log.info("next day");`);
  expect(project.node([MAIN])).toMatchObject({ code: 0, err: "" });
  const contents = await Promise.all(filesIn(project.path("logs")).map((one) => messagesIn(one)));
  expect(contents).toEqual([["early", "held up"], ["next day"]]);
});

test.skipIf(!fs.existsSync("/dev/shm"))("the archive may be on another disk", async () => {
  const project = new Project();
  const archive = fs.mkdtempSync("/dev/shm/fnwrap-test-");
  onTestFinished(() => fs.rmSync(archive, { recursive: true }));
  setup({ sinks: [L.fileSink(project.path("logs/a.log"), { rotate: { size: 1, archive } })] });
  for (const n of numbers(3)) L.log.info(n);
  expect(await messagesIn(...filesIn(archive))).toEqual(["0", "1"]);
  expect(await messagesIn(...filesIn(project.path("logs")))).toEqual(["2"]);
});

test.for(["fileSink", "bufferedFileSink"])(
  "logrotate and a signal lose no line of a %s",
  async (sink, context) => {
    const logrotate = needProgram("logrotate", context);
    const project = program(`
      L.setupLog({ sinks: [L.${sink}("logs/a.log", { reopenOn: "SIGHUP" })] });
      let count = 0;
      const timer = setInterval(() => { for (let i = 0; i < 20; i++) log.info(String(count++)); }, 1);
      process.stdin.resume().on("end", () => { clearInterval(timer); console.log(count); });
      console.log();`);
    const { child, ready, ended, output } = start(project);
    await ready;
    const file = project.path("logs/a.log");
    const docs = fs.readFileSync(`${repository}/docs/log.md`, "utf8");
    const [rules] = /(?<=app\.log )\{\n[^}]+\}\n/.exec(docs)!;
    project.write("rotate.conf", `${file} ${rules.replace(/"\$\(.*\)"/, String(child.pid))}`);
    // logrotate refuses what a group can write to.
    for (const name of ["rotate.conf", "logs"]) fs.chmodSync(project.path(name), 0o700);
    for (let round = 0; round < 3; round++) {
      await eventually(() => fs.statSync(file).size).toBeGreaterThan(0);
      const { code, err } = project.exec(logrotate, ["-f", "-s", "state", "rotate.conf"]);
      expect(code, err).toBe(0);
    }
    await eventually(() => fs.statSync(file).size).toBeGreaterThan(0);
    child.stdin.end();
    expect(await ended).toBe(0);
    const files = [".3.gz", ".2.gz", ".1", ""].map((suffix) => file + suffix);
    expect(await messagesIn(...files)).toEqual(numbers(Number(output.out)));
  },
);
