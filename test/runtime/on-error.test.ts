import { expect, test } from "vitest";
import { lines, usePrograms } from "./programs.ts";

const { run, save, node, read } = usePrograms();
const ID = `const id = (n) => fnwrap.trace("id", { n }, () => n);\n`;
const ON_ERROR = { env: { FNWRAP: "on-error" } };
const HEADING = "fnwrap: the last calls before an uncaught error";
const HELD = [HEADING, "[+] Entering id(n = 1)", "[-] Exiting id = 1"];
const THROW = `setTimeout(() => { throw new Error("down"); });`;
const handler = (body) => `process.on("uncaughtException", (error) => { ${body} }); ${THROW}`;

/** The program must end just as it does with output off, after the `expected` lines. */
function expectAdded(source, expected) {
  const off = run(`${ID} id(1); ${source}`, { env: { FNWRAP: "off" } });
  expect(node(["main.js"], ON_ERROR)).toEqual({ ...off, err: [...expected, ...off.err] });
}

test.each([
  ["an error in the module", `throw new Error("down");`],
  ["an error in a timer", THROW],
  ["a thrown null", `setTimeout(() => { throw null; });`],
  ["an unhandled rejection", `Promise.reject(new Error("down"));`],
  ["an exit listener that sets the code", `process.on("exit", () => process.exit(9)); ${THROW}`],
  ["a handler that exits", handler(`console.log(error.message); process.exit(4);`)],
  ["a handler that sets the code", handler(`process.exitCode = 4;`)],
  ["a handler that shuts down first", handler(`id(2); setTimeout(() => process.exit(4));`)],
  [
    "a rejection that a handler exits on",
    `process.on("unhandledRejection", () => process.exit(4)); Promise.reject(1);`,
  ],
  [
    "a rejection that a handler throws",
    `process.on("unhandledRejection", (error) => { throw error; }); Promise.reject(new Error("no"));`,
  ],
])("the calls print once, and the program dies as it did: %s", (_, source) => {
  expectAdded(source, HELD);
});

test.each([
  ["success", ""],
  ["a failing exit code", `process.on("unhandledRejection", () => {}); process.exit(3);`],
  ["a caught error", `try { fnwrap.trace("f", {}, () => { throw 1; }); } catch {}`],
  ["a handler that carries on", handler(`console.log(error.message);`)],
  [
    "a handled rejection",
    `process.on("unhandledRejection", (n) => console.log(n)); Promise.reject(1);`,
  ],
  ["a logger", `fnwrap.trace({ name: "f", logger: console }, {}, () => {});`],
])("nothing prints: %s", (_, source) => {
  expectAdded(source, []);
});

test("a worker that dies prints its own calls", () => {
  const source = `import { Worker, isMainThread } from "node:worker_threads";
    ${ID} id(isMainThread ? 0 : 1);
    if (isMainThread) new Worker("./main.js").on("error", (error) => console.log(error.message));
    else throw new Error("down");`;
  expect(run(source, ON_ERROR)).toEqual({ status: 0, out: ["down"], err: HELD });
});

test("the last 1,000 lines are kept", () => {
  const { err } = run(`${ID} for (let i = 1; i <= 600; i++) id(i); ${THROW}`, ON_ERROR);
  expect([err[0], err[1], err[1000]]).toEqual([
    `${HEADING} (200 earlier lines dropped)`,
    "[+] Entering id(n = 101)",
    "[-] Exiting id = 600",
  ]);
});

test("memory stays bounded, also when lines quote huge strings", () => {
  save(`${ID} for (let i = 0; i < 300000; i++) id(i);
    for (let i = 0; i < 200; i++) id(String(i).padEnd(1e6, "x"));
    for (let i = 0; i < 300; i++) id(Array(9).fill("x".repeat(200)));
    ${THROW}`);
  const { status, err } = node(["--max-old-space-size=24", "main.js"], ON_ERROR);
  const held = err.filter((line) => /^\[[+-]] /.test(line)).join("\n");
  expect(status).toBe(1);
  expect(held.length).toBeGreaterThan(240_000);
  expect(held.length).toBeLessThan(250_000);
});

test("a .jsonl file gets the held events, and the number dropped", () => {
  const env = { ...ON_ERROR.env, FNWRAP_OUT: "crash.jsonl" };
  run(`${ID} for (let i = 1; i <= 600; i++) id(i); ${THROW}`, { env });
  const events = lines(read("crash.jsonl")).map((line) => JSON.parse(line));
  expect([events[0], ...events.slice(999)]).toMatchObject([
    { event: "enter", id: 101 },
    { event: "return", id: 600 },
    { event: "dropped", lines: 200 },
  ]);
});
