import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Project, repository, tsconfig } from "../support/project.ts";
import { STACKS } from "./commands.ts";

/** Compiles a copy of the source under each stack, and gives each one's skips. */
function compileAll(source, options, stacks = STACKS) {
  const strict = { declaration: true, noUnusedParameters: true, ...options };
  const folders = ["plain", ...Object.keys(stacks)];
  const project = new Project({ "tsconfig.json": tsconfig(strict) });
  for (const folder of folders) project.write(`src/${folder}/a.ts`, source);
  const before = project.snapshot();
  const skips = {};
  for (const [folder, commands] of Object.entries(stacks)) {
    const skipped = commands.flatMap(
      (command) =>
        JSON.parse(project.fnwrap(...command, `src/${folder}`, "--json").out).files[0].skipped,
    );
    skips[folder] = skipped.map(({ name, code }) => `${name}: ${code}`);
  }
  project.tsc();
  for (const folder of folders) {
    expect(project.read(`dist/${folder}/a.d.ts`), folder).toBe(project.read("dist/plain/a.d.ts"));
  }
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
  return skips;
}

const NONE = { trace: [], logfn: [], context: [], post: [], stacked: [] };

test("types from around a function survive, and only wrap-with has to skip any", () => {
  const source = fs.readFileSync(path.join(repository, "test/fixtures/types/passed-on.ts"), "utf8");
  expect(compileAll(source, {})).toEqual({
    ...NONE,
    post: [
      ...["makeCheck: contextual-type", "lift: contextual-type", "join: contextual-type"],
      ...["ping: circular-type", "pong: circular-type"],
    ],
  });
});

test("target ES5 takes `arguments` and inner functions", () => {
  const source = `export function count(..._: number[]): number { return arguments.length; }
export function outer(): number { function inner() { return 1; } return inner(); }
export class Box { size = 1; sizer() { const n = this.size; return () => n; } }
`;
  expect(compileAll(source, { target: "es5", module: "commonjs" })).toEqual(NONE);
});

test("isolatedDeclarations still finds the types that it reads off a return", () => {
  const source = `export const unit = () => "cm";
export function read(text: string) { return JSON.parse(text) as number[]; }
export class Ruler { get length() { return 30; } private half() { return this.length / 2; } }
export function one(): number { return local(); }
function local() { return 1; }
`;
  const skipped = ["unit", "read", "Ruler.length"].map((name) => `${name}: isolated-declarations`);
  expect(compileAll(source, { isolatedDeclarations: true })).toEqual({
    ...NONE,
    context: skipped,
    post: skipped,
    stacked: skipped,
  });
});

test("an expected error in a returned object stays expected", () => {
  const source = `export const loose: () => { n: number } = () => ({
  // @ts-expect-error on purpose
  n: "1",
});
export const written = (): { n: number } => ({
  // @ts-expect-error on purpose
  n: "1",
});
`;
  for (const skips of Object.values(compileAll(source, {}))) {
    expect(new Set(skips)).toEqual(new Set(["loose: expected-error"]));
  }
});

test("a type that is declared twice unwraps", () => {
  const source = `// @ts-nocheck
export function first<Item>(items: Item[]) {
  type Item = string;
  return items[0];
}
`;
  expect(compileAll(source, {})).toEqual(NONE);
});
