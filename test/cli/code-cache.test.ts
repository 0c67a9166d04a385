import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Project, repository } from "../support/project.ts";

const CACHE = "copy/dist/main.cjs.status.cache";

function installed() {
  const project = new Project({ "src/a.ts": "export {};\n" });
  project.write("copy/package.json", fs.readFileSync(path.join(repository, "package.json")));
  fs.cpSync(path.join(repository, "dist"), project.path("copy/dist"), {
    recursive: true,
    filter: (file) => !file.endsWith(".cache"),
  });
  const status = (env) => project.node(["copy/dist/cli.cjs", "status", "src"], { env });
  return { project, status };
}

// Later versions of Node keep compiled code themselves.
const onNode20 = test.runIf(process.version.startsWith("v20."));

onNode20("compiled code is kept once, and not if the user has turned that off", () => {
  const { project, status } = installed();
  const first = status({ NODE_DISABLE_COMPILE_CACHE: "1" });
  expect(project.has(CACHE)).toBe(false);
  expect(status()).toEqual(first);
  const { ino } = fs.statSync(project.path(CACHE));
  expect(status()).toEqual(first);
  expect(fs.statSync(project.path(CACHE)).ino).toBe(ino);
});

onNode20("a cache that is stale, cut short or cannot be written changes nothing", () => {
  const { project, status } = installed();
  status();
  const code = project.read("copy/dist/main.cjs");
  project.write("copy/dist/main.cjs", code.replaceAll("Nothing ", "NOTHING "));
  const expected = status();
  expect(expected.out + expected.err).toContain("NOTHING");

  fs.truncateSync(project.path(CACHE), Buffer.byteLength(code) + 1000);
  expect(status()).toEqual(expected);
  fs.rmSync(project.path(CACHE));
  fs.mkdirSync(project.path(CACHE));
  expect(status()).toEqual(expected);
  const caches = fs.readdirSync(project.path("copy/dist")).filter((name) => /cache/.test(name));
  expect(caches).toEqual([path.basename(CACHE)]);
});
