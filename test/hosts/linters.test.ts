import js from "@eslint/js";
import { ESLint } from "eslint";
import globals from "globals";
import fs from "node:fs";
import typescript from "typescript-eslint";
import { describe, expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { requireTool } from "../tools/tools.ts";

const sample = (name: string) => fs.readFileSync(new URL(name, import.meta.url), "utf8");

const HOOKS = `export const ping = () => {};
export const around = (body) => body();
export const wrapper = { before: () => 1 };
export class Scope {}
`;

const COMMANDS = [
  ["add-trace"],
  ["add-trace", "--keep-lines"],
  ["add-logfn"],
  ["add-logfn", "--pre", "in {fn}"],
  ["add-logfn", "--post", "{fn} gave {ret}", "--if", "ret !== null", "--logger", "console"],
  ["add-context"],
  ["add-context", "--as", "Error", "--follow-promises"],
  ["wrap-with", "--pre", "console.log($fn, $args);"],
  ["wrap-with", "--pre", "const name = $fn;", "--post", "console.log(name, $ret);"],
  ["wrap-with", "--post", "console.log($fn);"],
  ["wrap-with", "--on-enter", "./hooks.js#ping", "--on-exit", "./hooks.js#ping"],
  ["wrap-with", "--decorator", "./hooks.js#around", "--wrapper", "./hooks.js#wrapper"],
  ["wrap-with", "--context", "./hooks.js#Scope"],
].map((args) => ({ args, title: args.join(" ") }));

async function problems(project: Project, config: ESLint.Options["overrideConfig"]) {
  const eslint = new ESLint({ cwd: project.dir, overrideConfigFile: true, overrideConfig: config });
  return (await eslint.lintFiles("src")).flatMap(({ filePath, messages, source }) =>
    messages.map(({ ruleId, message, line }) => ({
      file: filePath,
      ruleId,
      message: message.split("\n")[0],
      text: source?.split("\n")[line - 1].trim(),
    })),
  );
}

function wrapped(files: Record<string, string>, args: string[]) {
  const project = new Project({ "hooks.js": HOOKS, ...files });
  project.fnwrap(...args, "src");
  for (const [file, text] of Object.entries(files)) expect(project.read(file)).not.toBe(text);
  return project;
}

function stacked(files: Record<string, string>) {
  const project = wrapped(files, COMMANDS[0].args);
  for (const { args } of COMMANDS.slice(2)) project.fnwrap(...args, "src");
  return project;
}

describe("eslint-plugin-react-hooks", () => {
  const config = [
    { files: ["**/*.tsx"], languageOptions: { parser: typescript.parser } },
    { files: ["**/*.tsx"], ...requireTool("eslint-plugin-react-hooks").configs.flat.recommended },
  ];
  const files = { "src/components.tsx": sample("components.txt") };

  test("passes the sample, and refuses a hook in a closure", async () => {
    const project = new Project({
      ...files,
      "src/bad.tsx": "export const Bad = () => run(() => useState(0));\n",
    });
    expect(await problems(project, config)).toMatchObject([
      { file: project.path("src/bad.tsx"), ruleId: "react-hooks/rules-of-hooks" },
    ]);
  });

  test("passes the layers stacked, on named functions only", async () => {
    expect(await problems(stacked(files), config)).toEqual([]);
  });

  test.each(COMMANDS)("passes $title --anonymous", async ({ args }) => {
    expect(await problems(wrapped(files, [...args, "--anonymous"]), config)).toEqual([]);
  });
});

describe("the recommended rules of ESLint and typescript-eslint", () => {
  const config = [
    js.configs.recommended,
    ...typescript.configs.recommended.map((part) => ({ ...part, files: ["**/*.ts"] })),
    { languageOptions: { globals: globals.node } },
  ];
  const plain = sample("plain.txt");
  const commonJs = plain.replace(/^export /gm, "");
  const files = {
    "src/typed.ts": plain,
    "src/module.js": plain,
    "src/common.cjs": `${commonJs}module.exports = { Named, clamp, factorial, fail, nothing, twice };\n`,
  };

  test.each(COMMANDS)("pass $title, and its runtime", async ({ args }) => {
    expect(await problems(wrapped(files, [...args, "--anonymous"]), config)).toEqual([]);
  });

  test("pass all of them stacked", async () => {
    expect(await problems(stacked(files), config)).toEqual([]);
  });
});
