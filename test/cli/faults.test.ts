import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { expect, test } from "vitest";
import { cli, Project } from "../support/project.ts";
import { ADD, ADD_TRACE, moduleWith, SAVED_AS } from "./samples.ts";

const isWindows = process.platform === "win32";

test.skipIf(isWindows)("a write that runs out of room leaves the old file", () => {
  const large = `${ADD}// ${"long ".repeat(200_000)}\n`;
  const project = new Project({ "src/large.ts": large, "src/small.ts": ADD });
  const before = project.snapshot();
  const limited = (blocks) =>
    project.exec("sh", [
      "-c",
      `ulimit -f ${blocks}; exec "$0" "$1" add-trace src`,
      process.execPath,
      cli,
    ]);
  expect(limited(4).code).toBe(2);
  expect(project.snapshot()).toEqual(before);
  expect(limited(500).err).toContain("src/large.ts: the file would be larger");
  expect(project.read("src/large.ts")).toBe(large);
  expect(project.read("src/small.ts")).toContain("fnwrap");
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test("unwrap cleans up after a run that was killed halfway", async () => {
  const files = Array.from({ length: 250 }, (_, i) => [`src/m${i}.ts`, moduleWith("f")]);
  const project = new Project(Object.fromEntries(files));
  const before = project.snapshot();
  const child = spawn(process.execPath, [cli, "add-trace", "src"], { cwd: project.dir });
  const watcher = fs.watch(project.path("src"), (_, name) => {
    if (name?.startsWith("m")) child.kill("SIGKILL");
  });
  await once(child, "close");
  watcher.close();
  expect(project.has("src/fnwrap.runtime.ts")).toBe(true);
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test.skipIf(process.getuid?.() === 0)("a read-only file fails and stays", () => {
  const project = new Project({ "src/a.ts": ADD, "src/b.ts": ADD });
  fs.chmodSync(project.path("src/a.ts"), 0o444);
  const { code, err } = project.try(["add-trace", "src"]);
  expect([code, err]).toEqual([2, expect.stringContaining("src/a.ts: permission denied")]);
  expect(project.read("src/a.ts")).toBe(ADD);
  expect(project.read("src/b.ts")).toContain("fnwrap");
});

test("a merge conflict is named, with its place", () => {
  const conflict = `${ADD}<<<<<<< HEAD\nadd(1, 3);\n=======\nadd(1, 4);\n>>>>>>> topic\n`;
  const project = new Project({ "src/a.ts": conflict });
  const { code, err } = project.try(["add-trace", "src"]);
  expect([code, err]).toEqual([2, expect.stringMatching(/src\/a\.ts:8:1: .*conflict/i)]);
  expect(project.read("src/a.ts")).toBe(conflict);
});

test("text put into a Latin-1 file is the same text at run time", () => {
  const project = new Project({ "src/main.ts": SAVED_AS["Latin-1"] });
  const before = project.snapshot();
  project.fnwrap("add-trace", "src", "--prefix-enter", "é\uE005");
  expect(project.run().err).toBe(ADD_TRACE.replace("[+]", "é\uE005"));
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test("a hard link from elsewhere keeps the old text", () => {
  const project = new Project({ "src/a.ts": ADD });
  fs.linkSync(project.path("src/a.ts"), project.path("stored"));
  project.fnwrap("add-trace", "src");
  expect(project.read("src/a.ts")).toContain("fnwrap");
  expect(project.read("stored")).toBe(ADD);
});

test("a file that wrapping takes past the size limit still unwraps", () => {
  const full = `${ADD}/*${"a".repeat(20 * 1024 * 1024 - 200)}*/\n`;
  const project = new Project({ "src/a.ts": full });
  project.fnwrap("add-trace", "src/a.ts", "--prefix-enter", "+".repeat(200));
  expect(fs.statSync(project.path("src/a.ts")).size).toBeGreaterThan(20 * 1024 * 1024);
  project.fnwrap("unwrap");
  expect(project.read("src/a.ts") === full).toBe(true);
});

test("a Latin-1 byte in code is named as the cause", () => {
  const project = new Project({ "src/a.ts": Buffer.from("export const größe = 1;\n", "latin1") });
  expect(project.try(["add-trace", "src"]).err).toMatch(/src\/a\.ts:1:\d+: .*not UTF-8/);
});
