import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { Inbox, toLine } from "../../src/cli/work/messages.ts";
import { Project } from "../support/project.ts";
import { moduleWith } from "./samples.ts";

/** Too long to be risked in the command's own process. */
const large = (name) => moduleWith(name) + "void [1, 2, 3, 4, 5];\n".repeat(2000);
const NAMES = ["a", "b", "c", "größe", "d", "e"];
const FILES = Object.fromEntries(NAMES.map((name) => [`src/${name}.ts`, large(name)]));

test("messages arrive whole, wherever the pipe cuts them", () => {
  const messages = [{ path: "größe/😀.ts" }, { patch: "a\nb\u2028\x1efnwrap{" }];
  const bytes = Buffer.from(`noise${messages.map(toLine).join("{ more }")}`);
  for (let size = 1; size <= bytes.length; size++) {
    const inbox = new Inbox();
    const taken = [];
    for (let at = 0; at < bytes.length; at += size)
      taken.push(...inbox.take(bytes.subarray(at, at + size)));
    expect(taken).toEqual(messages);
  }
});

test("a file that crashes the parser fails, and the others are wrapped", () => {
  // The largest, so that other files wait behind it.
  const deep = `export const f = () => ${"[".repeat(50_000)}${"]".repeat(50_000)};\n`;
  const project = new Project({ ...FILES, "src/deep.ts": deep, "src/last.ts": large("z") });
  const { code, err } = project.try(["add-trace", "src"]);
  expect([code, err.match(/src\/.*(?=: the parser crashed)/g)]).toEqual([2, ["src/deep.ts"]]);
  expect(project.read("src/deep.ts")).toBe(deep);
  expect(project.selected("unwrap")).toEqual([...NAMES, "z"].sort());
});

test("a preloaded module that prints and opens standard input does not disturb a worker", () => {
  const preload = `if (process.argv[1].endsWith("worker.cjs")) {
  (await import("node:fs")).writeFileSync("ran", "");
  process.stdin;
  process.stdout.write('{ "path": "none" }\\nno line end');
  setInterval(() => process.stdout.write("tick"), 1);
} else {
  // A busy parent lets the worker find its input empty.
  setInterval(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300), 1).unref();
}`;
  const project = new Project({ ...FILES, "preload.js": preload });
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(project.path("preload.js"))}` };
  // A patch of this size fills the pipe.
  project.write(
    "src/many.ts",
    Array.from({ length: 3000 }, (_, i) => moduleWith(`f${i}`)).join(""),
  );
  const plain = project.try(["add-trace", "src", "--dry"]);
  expect(plain.out).toContain("f2999");
  expect(project.try(["add-trace", "src", "--dry"], { env }).out).toBe(plain.out);
  expect(project.has("ran")).toBe(true);
});
