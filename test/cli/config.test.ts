import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, test } from "vitest";
import { parseConfig } from "../../src/project/config/parse.ts";
import { decodeText } from "../../src/text/decode.ts";
import { Project, repository } from "../support/project.ts";

const parse = (text: string) => parseConfig(text, "c.json", "/");
const rule = (keys: string, command = "add-logfn") =>
  `{ "rules": [\n{ "command": "${command}", "paths": ["src"],\n${keys} }\n] }`;

// The validator that ESLint checks its own options with.
const require = createRequire(import.meta.url);
const Ajv = createRequire(require.resolve("eslint"))("ajv");
const isValid = new Ajv().compile(require("fnwrap/schema.json"));

test.each([
  [rule('"exportd": true'), /^c.json:3: unknown key "exportd"; did you mean "exported"\?/],
  [rule('"--on-error": "x"'), /:3: .*did you mean "onError"/],
  [rule('"decorator": "x"'), /:3: .*option of wrap-with, not of add-logfn/],
  [rule('"format": true'), /:3: .*belongs at the top/],
  [rule('"constructor": 1'), /:3: unknown key/],
  [rule('"exported": "yes"'), /:3: "exported" must be true or false, not "yes"/],
  [rule('"enable": [1]'), /:3: "enable" must be text or a list of texts, not 1/],
  [rule('"enable": []'), /:3: "enable" is empty/],
  [rule('"level": "wran"'), /:3: unknown level "wran"; did you mean "warn"/],
  [rule('"tests": true', "context"), /:2: unknown command "context"; did you mean "add-context"/],
  [rule('"tests": true', "unwrap"), /:2: unknown command "unwrap"; use one of add-trace/],
  ['{ "rules": [{ "comand": "add-trace" }] }', /did you mean "command"/],
  ['{ "rules": [{ "command": "add-trace" }] }', /names no files/],
  ['{ "exported": true }', /belongs in a rule/],
  ['{ "rules": {} }', /must be a list/],
  ["[]", /must be an object/],
])("the checks and the schema both refuse %j", (text, message) => {
  expect(() => parse(text)).toThrow(message);
  expect(isValid(JSON.parse(text))).toBe(false);
});

test.each([
  [rule('"paths": "lib"'), /:3: "paths" is given twice, first at c.json:2/],
  [rule('"if": "ret", "pre": "x"'), /:3: "if" needs "post", or "onError"/],
  [rule('"pre": "{ret}"'), /:3: "pre": \{ret\} has no value/],
  [rule('"redact": true, "noRedact": true'), /:3: .*keep one/],
  [rule('"pre": "a" "post": "b"'), /:3: a comma is missing/],
  [rule("pre: 1"), /:3: .*double quotes/],
  ["// nothing", /:1: the file holds no settings/],
])("the checks refuse %j", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test("the checks and the schema both take each type of key", () => {
  const text = rule('"enable": "a, b", "disableArgs": ["c"], "level": "warn", "noRedact": true');
  expect(isValid(JSON.parse(text))).toBe(true);
  expect(parse(text).rules![0].options).toEqual({
    reach: "all",
    enable: ["a", "b"],
    disableArgs: ["c"],
    level: "warn",
    redact: false,
  });
});

test("the example in the docs is a config", () => {
  const page = fs.readFileSync(path.join(repository, "docs/sync.md"), "utf8");
  expect(parse(/```jsonc\n([^]*?)```/.exec(page)![1]).rules).toHaveLength(2);
});

test("a config reads the same however it was saved", () => {
  const text = `// é\n${rule('"pre": "größe", /* last */')}`;
  const windows = text.replaceAll("\n", "\r\n");
  const saved = [windows, `\uFEFF${windows}`].flatMap((it) => [
    Buffer.from(it),
    Buffer.from(it, "utf16le"),
    Buffer.from(it, "utf16le").swap16(),
  ]);
  for (const bytes of saved) expect(parse(decodeText(bytes))).toEqual(parse(text));
});

const FILES = { "src/a.ts": "export function a() {}\n", "src/b.ts": "export function b() {}\n" };

test.each([
  [
    '"paths": ["src",\n"scr/a.ts"]',
    /json:2: no file matches "scr\/a.ts"; did you mean "src\/a.ts"/,
  ],
  ['"paths": "src/a.ts:1"', /json:1: lines move/],
  ['"paths": "src",\n"logger": "./log.ts#log"', /json:2: "logger": .*no such module/],
  ['"paths": "src",\n"logger": "./src/b.ts#c"', /json:2: .*no export named "c"; it exports b/],
])("sync writes nothing for %j", (keys, message) => {
  const config = `{ "rules": [{ "command": "add-context", "paths": "src" }, { "command": "add-logfn", ${keys} }] }`;
  const project = new Project({ ...FILES, "fnwrap.config.json": config });
  const before = project.snapshot();
  expect(project.try(["sync"])).toMatchObject({ code: 2, err: expect.stringMatching(message) });
  expect(project.snapshot()).toEqual(before);
});

test("ignore holds for the wrapping commands and run, but not for unwrap", () => {
  const project = new Project({ ...FILES, "none.json": "{}" });
  project.write("fnwrap.config.json", '{ "ignore": ["src/b.ts"] }');
  expect(project.try(["add-trace", ".", "--dry"], { cwd: "src" }).err).toMatch("1 function");
  expect(project.fnwrap("run", "src", "--", "node", "-e", "0").err).toMatch("1 function");
  expect(project.try(["add-trace", "src/b.ts"]).err).toMatch('"ignore" of fnwrap.config.json');
  project.fnwrap("add-trace", "src", "--config", "none.json");
  expect(project.selected("unwrap")).toEqual(["a", "b"]);
  expect(project.try(["sync"]).err).toMatch('no "rules"');
});
