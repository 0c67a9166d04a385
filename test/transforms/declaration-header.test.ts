import { expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.ts";

const HEADERS = [
  "/** The header. */",
  "/**\n * The header.\n * @license MIT\n */",
  "/*! The header. */",
  "// Copyright\n\n/** The header. @license MIT */",
  "/** The header. Copyright */\n/** About the first statement. */",
  "/* The header. Copyright */",
  "// The header. Copyright",
];
const HOISTED = "export function f(a: A): A {\n  return a;\n}\n";
const ARROW = "export const f = (a: A): A => a;\n";
const TYPE = "export type A = 1;\n";
const IMPORT = 'import { A } from "./a.js";\n';
const STARTS = [
  HOISTED + TYPE,
  ARROW + TYPE,
  `export type A = 1\n${ARROW}`,
  `${TYPE}/** About f. */\n${HOISTED}`,
  `export function f(a: A): A;\n${HOISTED}${TYPE}`,
  `const hidden = 1;\n${HOISTED}${TYPE}`,
  `/** About f. */\n${ARROW}${TYPE}`,
  `/** About a. */\n${IMPORT}${ARROW}`,
  IMPORT + ARROW,
  IMPORT.replace("import", "import type") + HOISTED,
];
/** Our import must come before these, and no line is free for it. */
const URGENT_STARTS = [IMPORT + HOISTED, `export const early: A = f(1);\n${HOISTED}${TYPE}`];

test.each([[[]], [["--keep-lines"]]])("each .d.ts stays as it was, with %j", (flags: string[]) => {
  const sources = HEADERS.flatMap((header) => [
    ...[...STARTS, ...(flags.length > 0 ? [] : URGENT_STARTS)].map((it) => `${header}\n${it}`),
    ...[...STARTS, ...URGENT_STARTS].map((it) => `${header}\n\n${it}`),
  ]);
  const project = new Project({
    ...Object.fromEntries(sources.map((source, index) => [`src/m${index}.ts`, source])),
    "src/a.ts": TYPE,
    "tsconfig.json": tsconfig({ declaration: true, emitDeclarationOnly: true }),
  });
  const declarations = (): string[][] => {
    project.tsc();
    return sources.map((source, index) => [source, project.read(`dist/m${index}.d.ts`)]);
  };
  const [before, files] = [declarations(), project.snapshot()];
  project.fnwrap("add-trace", "src", ...flags);
  expect(declarations()).toEqual(before);
  project.fnwrap("unwrap", "src");
  expect(project.snapshot()).toEqual(files);
});

test.each([[[]], [["--keep-lines"]]])(
  "a cycle still finds the import, with %j",
  (flags: string[]) => {
    const project = new Project({
      "package.json": "{}",
      "src/main.ts": `/** @license MIT */\nimport "./peer";\nexport function f() { return 7; }\n`,
      "src/peer.ts": 'import { f } from "./main";\nconsole.log(f());\n',
      "src/early.ts": `/** @license MIT */\nexport const a = f();\nfunction f() { console.log(8); }\n`,
    });
    project.fnwrap("add-trace", "src", ...flags);
    project.tsc();
    expect(project.node(["dist/main.js"]).out).toBe("7\n");
    expect(project.node(["dist/early.js"]).out).toBe("8\n");
  },
);
