import { expect, test } from "vitest";
import { lines, Project } from "./support/project.ts";

const MAIN = `function greet(name) {
  return name;
}
function asked() {
  console.log("asked");
  return true;
}
greet("{a} %s %%");
export {};
`;
const TEXT = "greet = {a} %s %%";

// Each prints "level text" on stdout, and is set to the level in THRESHOLD.
const LOGGERS = {
  pino: `import { pino } from "pino";
    export const logger = pino({ level: process.env.THRESHOLD }, {
      write(line) {
        const { level, msg } = JSON.parse(line);
        console.log(logger.levels.labels[level], msg);
      },
    });`,
  winston: `import winston from "winston";
    export const logger = winston.createLogger({
      level: process.env.THRESHOLD,
      format: winston.format.combine(
        winston.format.splat(),
        winston.format.printf(({ level, message }) => level + " " + message),
      ),
      transports: [new winston.transports.Console()],
    });`,
  LogTape: `import { configureSync, getLogger } from "@logtape/logtape";
    configureSync({
      sinks: { out: ({ level, message }) => console.log(level, message.join("")) },
      loggers: [
        { category: "app", lowestLevel: process.env.THRESHOLD, sinks: ["out"] },
        { category: ["logtape", "meta"], lowestLevel: "error", sinks: [] },
      ],
    });
    export const logger = getLogger("app");`,
};

function logged(level, reference, files = {}) {
  const project = new Project({ "tsconfig.json": null, "src/main.js": MAIN, ...files });
  project.fnwrap(
    ...["add-logfn", "src", "--enable", "greet", "--post", "{fn} = {ret}", "--if", "asked()"],
    ...["--level", level, "--logger", reference],
  );
  return (threshold) => {
    const { code, out, err } = project.node(["src/main.js"], { env: { THRESHOLD: threshold } });
    expect([code, err]).toEqual([0, ""]);
    return lines(out);
  };
}

test.each([
  ["pino", "trace", "trace"],
  ["pino", "warn", "warn"],
  ["winston", "trace", "debug"],
  ["winston", "warn", "warn"],
  ["LogTape", "trace", "trace"],
  ["LogTape", "warn", "warning"],
])("%s gets a %s message as text, and nothing runs when it is off", (name, level, itsLevel) => {
  const run = logged(level, "./src/log.js#logger", { "src/log.js": LOGGERS[name] });
  expect(run(itsLevel)).toEqual(["asked", `${itsLevel} ${TEXT}`]);
  expect(run("error")).toEqual([]);
});

test("console gets a trace message with no stack", () => {
  expect(logged("trace", "console")("")).toEqual(["asked", TEXT]);
});

test.each([
  [
    "vitest",
    ["node_modules/vitest/vitest.mjs", "run"],
    `test.each([2])("doubles", (n) => assert.equal(n, 2));
    it("waits", async ({ task }) => assert.equal(task.name, "waits"));`,
  ],
  [
    "node:test",
    ["--test", "sum.test.js"],
    `test("doubles", (t, done) => setTimeout(done));
    it("waits", async (t) => assert.equal(t.name, "waits"));`,
  ],
])("--tests names each callback under %s", (runner, command, tests) => {
  const project = new Project({
    "tsconfig.json": null,
    "sum.test.js": `import assert from "node:assert";
    import { beforeEach, it, test } from "${runner}";
    beforeEach(() => {});
    ${tests}\n`,
  });
  project.fnwrap("add-logfn", "sum.test.js", "--tests", "--post", "ran {fn}");
  const { code, out, err } = project.node(command, { env: { FNWRAP_OUT: "calls.log" } });
  expect(code, out + err).toBe(0);
  expect(lines(project.read("calls.log"))).toEqual(
    ["beforeEach", "doubles", "beforeEach", "waits"].map((name) => `[INFO] ran ${name}`),
  );
});
