import fs from "node:fs";
import path from "node:path";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { fixtures, layouts } from "./support/fixtures.ts";
import { Project, repository, tsconfig } from "./support/project.ts";

const encodings = {
  "as it is": (text: string) => text,
  "with CRLF": (text: string) => text.replace(/\r?\n/g, "\r\n"),
  "with a BOM": (text: string) => `\uFEFF${text}`,
};

const otherStyles = [
  { printWidth: 40, useTabs: true, semi: false, singleQuote: true, arrowParens: "avoid" },
  { printWidth: 160, tabWidth: 4, trailingComma: "none", bracketSpacing: false },
] as const;

const withoutTimes = (text: string) => text.replace(/\b\d+(\.\d+)?(ns|µs|ms|s)\b/g, "<time>");

describe.each(fixtures.map((fixture) => [fixture.name, fixture] as const))("%s", (_, fixture) => {
  describe.each(layouts)("$name", ({ name, keepLines }) => {
    const wrap = (source = fixture.input) => fixture.wrap(source, keepLines);

    test("is the stored text, with the stored skips", () => {
      const { code, skipped } = wrap();
      fixture.expectFile(name + path.extname(fixture.file), code);
      const skips = skipped.map((skip) => `${skip.name}: ${skip.code}\n`).join("");
      if (skips || fixture.has("skipped.txt")) fixture.expectFile("skipped.txt", skips);
    });

    test.each(Object.entries(encodings))("goes in once and comes out %s", (_, encode) => {
      const input = encode(fixture.input);
      const { code } = wrap(input);
      expect(code).toBe(encode(wrap().code));
      expect(wrap(code)).toMatchObject({ code, functions: [] });
      expect(fixture.unwrap(code)).toBe(input);
    });

    test.each(otherStyles)("comes out after Prettier at $printWidth", async (style) => {
      const reformat = (text: string) =>
        format(text, { ...style, objectWrap: "collapse", filepath: fixture.file });
      const unwrapped = fixture.unwrap(await reformat(wrap().code));
      expect(await reformat(unwrapped)).toBe(await reformat(fixture.input));
    });
  });

  test("keeps each line's text on its line with keepLines", () => {
    const wrapped = fixture.wrap(fixture.input, true).code.split("\n");
    const original = fixture.input.replace(/\n$/, "").split("\n");
    const moved = original.filter((line, index) => !isSubsequence(line, wrapped[index]));
    expect(moved).toEqual([]);
  });
});

test("every fixture compiles, and prints what it should", () => {
  const options = { allowJs: true, jsx: "react", types: ["node"], noImplicitReturns: true };
  const project = new Project({ "tsconfig.json": tsconfig(options) });
  for (const folder of ["src", "dist"]) {
    fs.mkdirSync(project.path(`${folder}/node_modules`), { recursive: true });
    fs.symlinkSync(repository, project.path(`${folder}/node_modules/fnwrap`), "junction");
  }
  for (const fixture of fixtures) {
    const versions = layouts.map(({ name, keepLines }) => [
      name,
      fixture.wrap(fixture.input, keepLines).code,
    ]);
    for (const [version, code] of [["input", fixture.input], ...versions]) {
      const folder = `src/${fixture.name}/${version}`;
      project.write(`${folder}/${fixture.file}`, code);
      for (const file of fixture.supportFiles) {
        project.write(`${folder}/${file}`, fixture.read(file));
      }
    }
  }
  expect
    .soft(project.node(["node_modules/typescript/bin/tsc"]))
    .toMatchObject({ code: 0, out: "" });

  for (const fixture of fixtures) {
    const compiled = fixture.file.replace(/[jt]sx?$/, "js");
    const run = (version: string) => project.node([`dist/${fixture.name}/${version}/${compiled}`]);
    const before = run("input");
    expect.soft(before.code, `${fixture.name}\n${before.err}`).toBe(0);
    expect.soft(before.out, `${fixture.name} must print something`).not.toBe("");
    for (const { name } of layouts) {
      const { code, out, err } = run(name);
      expect.soft(code, `${fixture.name}/${name}\n${err}`).toBe(0);
      if (fixture.has("stdout.txt")) fixture.expectFile("stdout.txt", withoutTimes(out));
      else expect.soft(out, `${fixture.name}/${name}`).toBe(before.out);
      fixture.expectFile("stderr.txt", withoutTimes(err));
    }
  }
});

function isSubsequence(part: string, whole: string) {
  let at = 0;
  return [...part].every((character) => (at = whole.indexOf(character, at) + 1) > 0);
}
