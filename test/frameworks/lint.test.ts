import fs from "node:fs";
import { expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.ts";
import { linkFrameworks, requireFramework } from "./frameworks.ts";

const SAMPLE = fs.readFileSync(new URL("lint-sample.txt", import.meta.url), "utf8");
const COMMANDS = {
  trace: ["add-trace"],
  logfn: ["add-logfn"],
  context: ["add-context"],
  wrap: ["wrap-with", "--pre", "console.log(1)", "--post", "console.log(ret)"],
};
const ESLINT_CONFIG = `import js from "@eslint/js";
import ts from "typescript-eslint";
export default [
  js.configs.recommended,
  ...ts.configs.strictTypeChecked,
  ...ts.configs.stylisticTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
];
`;

/** A copy of the sample for each command, and `src/plain.tsx` as it was. */
function wrapped(sample: string, prettier: object = {}) {
  const project = new Project({
    "tsconfig.json": tsconfig({ jsx: "react-jsx" }),
    "eslint.config.js": ESLINT_CONFIG,
    ".prettierrc": JSON.stringify(prettier),
    "src/plain.tsx": sample,
  });
  linkFrameworks(project);
  for (const [name, command] of Object.entries(COMMANDS)) {
    project.write(`src/${name}.tsx`, sample);
    project.fnwrap(...command, `src/${name}.tsx`, "--reach", "all");
  }
  return project;
}

test("ESLint's strictest presets object only where the docs say so", () => {
  const project = wrapped(SAMPLE);
  const { out } = project.node(["node_modules/eslint/bin/eslint.js", "src", "--format", "json"]);
  const found = JSON.parse(out).flatMap(({ messages, source }) =>
    messages.map(({ ruleId, line }) => `${ruleId}: ${source.split("\n")[line - 1].trim()}`),
  );
  expect(found).toEqual([
    "@typescript-eslint/return-await: return contextCall.returns(job);",
    "@typescript-eslint/no-confusing-void-expression: return fnwrap.wrap(",
  ]);
});

test("Biome objects only to an assigned result", () => {
  const biome = ["node_modules/@biomejs/biome/bin/biome", "lint", "src", "--reporter=github"];
  const { out } = wrapped(SAMPLE).node([...biome, "--max-diagnostics=none"]);
  expect(new Set(out.match(/(?<=title=)[^,]+/g))).toEqual(
    new Set(["lint/suspicious/noAssignInExpressions"]),
  );
});

test.each([
  {},
  { useTabs: true, trailingComma: "none" },
  { semi: false, singleQuote: true, trailingComma: "es5", bracketSpacing: false },
])("Prettier with %j changes nothing, and the wrappers come off", async (options) => {
  const format = (code: string) =>
    requireFramework("prettier").format(code, { ...options, filepath: "a.tsx" });
  // Without semicolons these two would just fit on one line, which takes `--format`.
  const shorter = SAMPLE.replace(/^export const (?:shout|pick) .*\n.*\n/gm, "");
  const sample = await format(options.semi === false ? shorter : SAMPLE);
  const project = wrapped(sample, options);
  const files = Object.keys(COMMANDS).map((name) => `src/${name}.tsx`);
  for (const file of files) expect.soft(project.read(file)).toBe(await format(project.read(file)));
  project.fnwrap("unwrap");
  for (const file of files) expect(project.read(file)).toBe(sample);
});
