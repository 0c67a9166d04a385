import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way: a layer may import those after it. */
const LAYERS = ["cli", "project", "library", "transforms", "engine"];
const above = (layer) => LAYERS.slice(0, LAYERS.indexOf(layer));

/** The engine is reached through its index, and only users' programs load fnwrap/log. */
function mayNotImport(folder, folders, modules = []) {
  const regexes = [`/(${[...folders, "log"].join("|")})/`, "/engine/(?!index\\.ts$)"];
  const patterns = regexes.map((regex) => ({ regex }));
  if (modules.length > 0) patterns.push({ group: modules });
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      // The rule above does not see `import()`. A selector's pattern cannot hold a slash.
      "no-restricted-syntax": [
        "error",
        ...regexes.map((regex) => ({
          selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2f")}/]`,
          message: `src/${folder} may not import this.`,
        })),
      ],
    },
  };
}

export default defineConfig(
  // Fixtures are users' code as it comes, faults included.
  { ignores: ["**/dist", "test/fixtures", "test/frozen"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  mayNotImport("cli", []),
  mayNotImport("project", above("project"), ["commander", "picocolors"]),
  mayNotImport("library", above("library")),
  mayNotImport("transforms", above("transforms"), ["node:fs"]),
  mayNotImport("engine", above("engine"), ["node:fs"]),
  mayNotImport("traces", ["cli"]),
  mayNotImport("text", [...LAYERS, "traces"]),
  mayNotImport("log", LAYERS),
  mayNotImport("run-only", LAYERS, ["node:*"]),
  // The runtime stands alone.
  mayNotImport("runtime", [], ["../../*", "node:*"]),
);
