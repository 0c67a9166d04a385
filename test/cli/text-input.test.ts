import { inspect } from "node:util";
import { expect, test } from "vitest";
import { framesIn } from "../../src/project/select/frames.ts";
import { pathsIn } from "../../src/project/select/path-list.ts";
import { Project } from "../support/project.ts";

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

test.each([
  ['"src/gr\\303\\266\\303\\237e 1.js"', "src/größe 1.js"],
  ['"src/größe \\"1\\".js"', 'src/größe "1".js'],
  ["'src/a b.js'", "src/a b.js"],
  ["  src/a.js \t", "src/a.js"],
  ["\x1b[35m\x1b[Ksrc/a.js\x1b[m\x1b[K", "src/a.js"],
  ["src/a.js\0", "src/a.js"],
  ['"quoted.js"', '"quoted.js"'],
])("the listed path %j", (line, meant) => {
  const project = new Project({ '"quoted.js"': "" });
  expect(pathsIn(line, project.dir)).toEqual([meant]);
});

test("--stdin takes git's list and UTF-16, and counts what it passes over", () => {
  const project = new Project({
    "src/größe.js": "function size() {}\n",
    "a.md": "",
    "gone.js": "",
  });
  project.commit();
  project.git("rm", "-q", "gone.js");
  const list = project.git("ls-tree", "-r", "--name-only", "HEAD", "src", "a.md", "gone.js").out;
  for (const input of [list, utf16(list.replaceAll("\n", "\r\n"))]) {
    const { err } = project.try(["add-trace", "--stdin", "--dry"], { input });
    expect(err).toContain("Would wrap 1 function");
    expect(err).toContain("Passed over 1 path: not found (gone.js).");
    expect(err).toContain("Passed over 1 file: not source (a.md).");
  }
});

const STACK = [
  "Error: failed at noon",
  "    at price (file:///app/src/cart.js:2:9)",
  "    at C:\\app\\new\\cart.js:7:1",
  "    at async Cart.add (/app/src/cart.js:5:10)",
];
const text = STACK.join("\n");
const json = JSON.stringify;

test.each(
  Object.entries({
    Docker: STACK.map((line) => json({ log: `${line}\n`, stream: "stderr" })).join("\n"),
    Lambda: json({ stack: STACK }),
    "a trimmed list": json({ stack: STACK.map((line) => line.trim()) }),
    "JSON in JSON": json({ log: json({ stack: text }) }),
    "JSON with CRLF": json({ stack: STACK.join("\r\n") }),
    "escaped slashes": json({ stack: text }).replaceAll("/", "\\/"),
    "escaped colour": json({ stack: STACK.map((it) => `\x1b[90m${it}\x1b[39m`).join("\n") }),
    logfmt: `stack=${json(text)} id=1`,
    rsyslog: STACK.join("#012"),
    "console.log": inspect({ stack: text }),
    "one line": STACK.join(""),
  }),
)("a stack in a log: %s", (_, log) => {
  expect(framesIn(log).map(({ name, file, line }) => [name, file, line])).toEqual([
    ["price", "/app/src/cart.js", 2],
    [undefined, "C:/app/new/cart.js", 7],
    ["add", "/app/src/cart.js", 5],
  ]);
});

test("--from-stack - takes UTF-16", () => {
  const project = new Project({ "src/cart.js": "function price() {\n  throw 1;\n}\n" });
  const { err } = project.try(["add-trace", "--from-stack", "-", "--dry"], { input: utf16(text) });
  expect(err).toContain("Would wrap 1 function");
});
