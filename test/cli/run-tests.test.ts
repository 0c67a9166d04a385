import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { lines, Project, repository } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";
import { temporaryFolderOf } from "./running.ts";

const SOURCE = `exports.mark = function mark(tag) {};
exports.slow = async function slow(tag, ms) {
  await new Promise((done) => setTimeout(done, ms));
  exports.mark(tag);
};
`;
const MARK = 'const { mark, slow } = require("./src/mark.js");\n';
const VITEST = "node_modules/vitest/vitest.mjs run --no-cache --globals";
const JEST = "node_modules/jest/bin/jest.js --no-watchman --cacheDirectory=dist";
const MOCHA = "node_modules/mocha/bin/mocha.js *.test.js";

const vitest = {
  head: "",
  retrying: 'it("flaky", { retry: 1 }, flaky);',
  concurrently: 'describe.concurrent("many", many);',
  joint: " > ",
};
const jest = {
  head: "",
  retrying: 'describe("again", () => { jest.retryTimes(1); it("flaky", flaky); });',
  concurrently: 'describe("many", () => many(it.concurrent));',
  joint: " ",
};
const mocha = {
  head: "const [beforeAll, afterAll] = [before, after];",
  retrying: 'it("flaky", flaky).retries(1);',
  concurrently: 'describe("many", many);',
  joint: " ",
};
const nodeTest = {
  head: 'const { describe, it, beforeEach, afterEach, before: beforeAll, after: afterAll } = require("node:test");',
  retrying: "",
  concurrently: 'describe("many", { concurrency: true }, many);',
  joint: " > ",
};
type Dialect = typeof vitest;

const suiteIn = ({ head, retrying, concurrently }: Dialect) => `${head}\n${MARK}
mark("import");
describe("cart", () => {
  beforeAll(() => mark("beforeAll"));
  beforeEach(() => mark("beforeEach"));
  afterEach(() => mark("afterEach"));
  afterAll(() => mark("afterAll"));
  it("breaks", async () => { await slow("breaks", 1); throw new Error("no"); });
  it.skip("waits", () => mark("waits"));
  it("works", () => mark("works"));
});
let tries = 0;
function flaky() { mark("try " + ++tries); if (tries === 1) throw new Error("once"); }
${retrying}
function many(given) {
  for (let n = 0; n < 8; n++) (given?.each ? given : it)("n" + n, async () => {
    await slow("n" + n, 20 - 2 * n);
    if (n === 6) throw new Error("six");
  });
}
${concurrently.replace("many);", "() => many());")}
`;

function projectWith(files: Record<string, string>) {
  const project = new Project({
    "package.json": "{}",
    "tsconfig.json": null,
    "src/mark.js": SOURCE,
    ...files,
  });
  linkTools(project);
  return project;
}

function run(project: Project, flags: string[], command: string, env = {}) {
  const TMPDIR = temporaryFolderOf(project);
  const args = ["run", ...flags, "src", "--", "node", ...command.split(" ")];
  const result = project.try(args, { env: { TMPDIR, ...env } });
  expect(fs.readdirSync(TMPDIR).filter((name) => name.startsWith("fnwrap"))).toEqual([]);
  return result;
}

/** The headings, and the tag of each call of `mark`. */
const outline = (text: string) =>
  [...text.matchAll(/^## (.*?)(?: {2}.*)?$|Entering \S*mark\(tag = "(.*?)"/gm)].map(
    ([, heading, tag]) => heading ?? tag,
  );

const eventsOf = (project: Project) =>
  lines(project.read("t.jsonl")).map((line) => JSON.parse(line));

const RUNNERS: Array<[string, string, Dialect]> = [
  ["vitest's forks", `${VITEST} --pool=forks`, vitest],
  ["vitest's threads", `${VITEST} --pool=threads --no-isolate --maxWorkers=1`, vitest],
  ["vitest's vmThreads", `${VITEST} --pool=vmThreads`, vitest],
  ["Jest in band", `${JEST} --runInBand`, jest],
  ["Jest's workers", `${JEST} --maxWorkers=2 --no-cache`, jest],
  ["node:test", "--test a.test.js b.test.js", nodeTest],
  ["mocha", MOCHA, mocha],
  ["mocha --parallel", `${MOCHA} --parallel --jobs 2`, mocha],
];

describe.each(RUNNERS)("%s", (_, command, dialect) => {
  const name = (...parts: string[]) => parts.join(dialect.joint);
  const files = {
    "a.test.js": suiteIn(dialect),
    "b.test.js": `${dialect.head}\nit("lazy", async () => { await 0; ${MARK} mark("lazy"); throw 1; });`,
  };

  test("events name their test, and each attempt has a verdict", () => {
    const project = projectWith(files);
    expect(run(project, [], command, { FNWRAP_OUT: "t.jsonl" }).code).not.toBe(0);
    const events = eventsOf(project);
    const verdictOf = ({ writer, testId }: Record<string, unknown>) =>
      events.find((it) => it.event === "test" && it.writer === writer && it.testId === testId);
    const marks = events
      .filter((it) => it.event === "enter" && it.name.endsWith("mark"))
      .map((it) => `${/"(.*)"/.exec(it.args)![1]}: ${it.test} ${verdictOf(it)?.verdict}`);
    const flaky = dialect === jest ? "again flaky" : "flaky";
    const expected = [
      ...["import", "beforeAll", "afterAll"].map((tag) => `${tag}: undefined undefined`),
      ...["beforeEach", "breaks", "afterEach"].map(
        (it) => `${it}: ${name("cart", "breaks")} failed`,
      ),
      ...["beforeEach", "works", "afterEach"].map((it) => `${it}: ${name("cart", "works")} passed`),
      ...(dialect.retrying ? [`try 1: ${flaky} failed`, `try 2: ${flaky} passed`] : []),
      ...[0, 1, 2, 3, 4, 5, 6, 7].map(
        (n) => `n${n}: ${name("many", `n${n}`)} ${n === 6 ? "failed" : "passed"}`,
      ),
      "lazy: lazy failed",
    ];
    // Jest retries every test of the file that fails.
    expect((dialect === jest ? [...new Set(marks)] : marks).sort()).toEqual(expected.sort());
    expect(events.find((it) => it.event === "test" && it.test === "lazy").file).toBe("b.test.js");
  });

  test("--failed prints only the tests that failed in the end", () => {
    const { err } = run(projectWith(files), ["--failed"], command);
    const [before, after] = err.split("3 tests failed. Their calls follow.");
    expect(before, err).not.toContain("Entering");
    expect(outline(after).join()).toContain(
      `${name("cart", "breaks")} (failed),beforeEach,breaks,afterEach`,
    );
    expect(outline(after).join()).toContain(`${name("many", "n6")} (failed),n6`);
    expect(outline(after).slice(6)).toEqual(["lazy (failed)", "lazy"]);
  });
});

describe.each([RUNNERS[0], RUNNERS[3], RUNNERS[5], RUNNERS[6]])("%s", (_, command, { head }) => {
  const failing = (body: string) => {
    const files = {
      "a.test.js": `${head}\n${MARK}${body}`,
      "b.test.js": `${head}\nit("b", () => {});`,
    };
    const { code, err } = run(projectWith(files), ["--failed"], command);
    expect(code).not.toBe(0);
    return outline(err);
  };

  test("a test that kills its process has failed", () => {
    const body = 'it("dies", () => { mark("last"); process.kill(process.pid, "SIGKILL"); });';
    expect(failing(`it("works", () => mark("works"));\n${body}`)).toEqual([
      "dies (failed)",
      "last",
    ]);
  });

  test.each([
    [
      "a hook",
      'describe("s", () => { beforeAll(() => { mark("cause"); throw new Error("x"); }); it("t", () => {}); });',
    ],
    ["an import", 'mark("cause"); throw new Error("x");'],
  ])("the calls before %s failed are shown", (_, body) => {
    // mocha tries a file that throws twice.
    expect(failing(body).join()).toMatch(/The last calls[^,]*(?:,cause){1,2}$/);
  });
});

describe("--failed", () => {
  const inNodeTest = (body: string) => projectWith({ "a.js": `${nodeTest.head}\n${MARK}${body}` });
  const TWO = 'it("good", () => mark("good"));\nit("bad", () => { mark("bad"); throw 1; });';

  test("FNWRAP=on-error does the same", () => {
    const { err } = run(inNodeTest(TWO), [], "a.js", { FNWRAP: "on-error" });
    expect(outline(err)).toEqual(["bad (failed)", "bad"]);
  });

  test("a file gets only the failed tests' calls", () => {
    const project = inNodeTest(TWO);
    for (const FNWRAP_OUT of ["t.jsonl", "logs/t.log"]) {
      const { err } = run(project, ["--failed"], "a.js", { FNWRAP_OUT });
      expect(err).toContain(`1 test failed. Its calls are in ${FNWRAP_OUT}.`);
      expect(err).not.toMatch(/Entering|wrote nothing/);
    }
    expect(eventsOf(project).map((it) => it.test ?? it.event)).toEqual(["bad", "return", "bad"]);
    expect(outline(project.read("logs/t.log"))).toEqual(["bad (failed)", "bad"]);
  });

  test("subtests, and a test that times out", () => {
    const body = `it("outer", async (t) => {
      mark("outer");
      await t.test("good", () => mark("good"));
      await t.test("late", { timeout: 20 }, () => (mark("late"), slow("too late", 200)));
    });
    it("next", () => slow("next", 300));`;
    const { err } = run(inNodeTest(body), ["--failed"], "a.js");
    expect(outline(err)).toEqual(["outer (failed)", "outer", "outer > late (failed)", "late"]);
    expect(err).toContain('slow(tag = "too late", ms = 200)');
  });

  test("a script may replace NODE_OPTIONS", () => {
    const project = inNodeTest(TWO);
    const spawn =
      'process.exit(require("child_process").spawnSync("node", ["a.js"], { env: { PATH: process.env.PATH } }).status)';
    project.write("script.js", spawn);
    expect(outline(run(project, ["--failed"], "script.js").err)).toEqual(["bad (failed)", "bad"]);
  });

  test.each([[[]], [["--runtime", "package"]]])("a project that depends on fnwrap %j", (flags) => {
    const project = inNodeTest(TWO);
    project.write("package.json", '{ "dependencies": { "fnwrap": "*" } }');
    fs.unlinkSync(project.path("node_modules"));
    fs.mkdirSync(project.path("node_modules"));
    fs.symlinkSync(repository, project.path("node_modules/fnwrap"), "junction");
    const { err } = run(project, ["--failed", ...flags], "a.js");
    expect(outline(err)).toEqual(["bad (failed)", "bad"]);
    expect(project.read("src/mark.js")).toBe(SOURCE);
  });

  test("a huge test keeps its last calls and the path to them, in little memory", () => {
    const project = inNodeTest('it("huge", () => require("./src/loop.js").loop());');
    const loop = 'for (let n = 0; n < 150000; n++) require("./mark.js").mark("n" + n);\nthrow 1;';
    project.write("src/loop.js", `exports.loop = function loop() {\n${loop}\n};\n`);
    const { err } = run(project, ["--failed"], "--max-old-space-size=32 a.js");
    expect(err).toMatch(/^\[\+\] Entering \S*loop\(\)[^]*"n149999"[^]*earlier lines left out/m);
    expect(outline(err).length).toBeLessThan(5002);
  });

  test("another runner gets the last calls, if it fails", () => {
    const project = projectWith({ "a.js": `${MARK}mark("one");\nprocess.exit(+process.argv[2]);` });
    const [passing, failing] = [0, 3].map((code) => run(project, ["--failed"], `a.js ${code}`));
    for (const { err } of [passing, failing]) expect(err).toContain("Saw no test of vitest");
    expect(outline(passing.err)).toEqual([]);
    expect([failing.code, outline(failing.err).at(-1)]).toEqual([3, "one"]);
  });
});

test("--failed prints less of a large value", () => {
  const project = projectWith({
    "a.test.js": `${MARK}require("node:test")("fails", () => {
      mark(Array(40).fill("x".repeat(40)));
      throw new Error();
    });`,
  });
  const { err } = project.try(["run", "--failed", "src", "--", "node", "--test", "a.test.js"]);
  expect(err).toMatch(/Entering \S*mark.*, \.\.\. 34 more items\]/);
});
