import fc from "fast-check";
import fs from "node:fs";
import { expect, test } from "vitest";
import { decode } from "../../src/project/files/encoding.ts";
import { writeAtomically } from "../../src/project/files/write.ts";
import { Project } from "../support/project.ts";
import { ADD, ADD_TRACE, moduleWith, SAVED_AS } from "./samples.ts";

test.for(Object.keys(SAVED_AS))("a file saved with %s runs and comes back", (name) => {
  const project = new Project({ "src/main.ts": SAVED_AS[name] });
  const before = project.snapshot();
  project.fnwrap("add-trace", "src", "--prefix-enter", "→");
  project.tsc("--noCheck");
  expect(project.node(["dist/main.js"]).err).toBe(ADD_TRACE.replace("[+]", "→"));
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test("any bytes survive decoding and encoding", () => {
  const start = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]);
  const property = fc.property(start, fc.uint8Array({ size: "medium" }), (mark, rest) => {
    const bytes = Buffer.from([...mark, ...rest]);
    const { text, encode } = decode(bytes);
    expect(encode(text)).toEqual(bytes);
  });
  fc.assert(property);
});

test("mode, owner and links are kept, and an unchanged file is not touched", () => {
  const project = new Project({ "src/real.ts": ADD, "src/plain.ts": "export const a = 1;\n" });
  const stat = (file) => fs.lstatSync(project.path(file));
  if (process.getuid?.() === 0) fs.chownSync(project.path("src/real.ts"), 1234, 5678);
  fs.chmodSync(project.path("src/real.ts"), 0o751);
  fs.symlinkSync("real.ts", project.path("src/link.ts"));
  const { mode, uid, gid } = stat("src/real.ts");
  const { ino, mtimeMs } = stat("src/plain.ts");
  project.fnwrap("add-trace", "src/link.ts", "src/plain.ts");
  expect(project.read("src/real.ts")).toContain("fnwrap");
  expect(stat("src/real.ts")).toMatchObject({ mode, uid, gid });
  expect(stat("src/link.ts").isSymbolicLink()).toBe(true);
  expect(stat("src/plain.ts")).toMatchObject({ ino, mtimeMs });
});

test("a file that changed since it was read is not overwritten", () => {
  const project = new Project({ "src/a.ts": "edited" });
  const before = project.snapshot();
  const write = () =>
    writeAtomically(project.path("src/a.ts"), Buffer.from("new"), Buffer.from("read"));
  expect(write).toThrow("changed on disk");
  expect(project.snapshot()).toEqual(before);
});

test("files that are broken, too deep or too large fail alone", () => {
  const project = new Project({
    "src/broken.ts": "export function f() {\n  return (;\n}\n",
    "src/deep.ts": `export const f = () => ${"[\n".repeat(100_000)}${"]\n".repeat(100_000)};\n`,
    "src/short.ts": `export type T = ${"[".repeat(6000)}`,
    "src/huge.ts": "\n".repeat(21 * 1024 * 1024),
    "src/good.ts": ADD,
  });
  const { code, out, err } = project.try(["add-trace", "src", "--json"]);
  expect(code).toBe(2);
  expect(JSON.parse(out).files.map(({ changed, error }) => error ?? changed)).toEqual([
    expect.stringMatching(/^src\/broken\.ts:2:\d+: /),
    expect.stringMatching(/^src\/deep\.ts.*nest/),
    true,
    "src/huge.ts: larger than the limit of 20 MB",
    expect.stringMatching(/^src\/short\.ts/),
  ]);
  expect(err).not.toMatch(/^\s+at /m);
  expect(project.try(["add-trace", "src/short.ts"]).code).toBe(2);
});

test("a run that is shared between processes does each file once", () => {
  const source = (i) =>
    Array.from({ length: i % 10 ? 1 : 80 }, (_, n) => moduleWith(`f${n}`)).join("");
  const files = Array.from({ length: 400 }, (_, i) => [`src/${i % 7}/m${i}.ts`, source(i)]);
  const project = new Project(Object.fromEntries(files));
  const before = project.snapshot();
  expect(project.fnwrap("add-trace", "src").err).toContain(
    "Wrapped 3560 functions in 400 files.\nCreated src/fnwrap.runtime.ts.\nTo undo",
  );
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test("unwrap parses only files that mention fnwrap", () => {
  new Project({ "src/broken.ts": "function (" }).fnwrap("unwrap", "--dry");
});
