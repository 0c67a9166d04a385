import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Project, repository, tsconfig } from "../support/project.ts";

const page = fs.readFileSync(path.join(repository, "docs/limits.md"), "utf8");
const sections = page.split(/^(?=#+ )/m).flatMap((text) => {
  const code = /^### `([a-z-]+)`$/m.exec(text)?.[1];
  return code ? [[code, text]] : [];
});

/** `--pre 'a b'` gives `--pre` and `a b`. */
const wordsOf = (command: string) =>
  [...command.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);

// An example's first line is its command: `// npx fnwrap add-trace src/a.ts`.
test.each(sections)("the example of %s is skipped with that code", (code, text) => {
  const example = /^```\w+\n(\/\/ npx fnwrap (.+)\n[^]*?)^```/m.exec(text);
  expect(example, "an example that starts with its command").not.toBeNull();
  const [, source, command] = example!;
  const [name, file, ...options] = wordsOf(command);
  // With `"type": "module"`, no file would be a classic script.
  const config = tsconfig({ isolatedDeclarations: code === "isolated-declarations" });
  const project = new Project({ "package.json": "{}\n", "tsconfig.json": config, [file]: source });
  const { out, err } = project.try([name, file, ...options, "--dry", "--json"]);
  expect(out, err).not.toBe("");
  const [{ skipped }] = JSON.parse(out).files;
  expect(new Set(skipped.map((skip) => skip.code))).toEqual(new Set([code]));
});
