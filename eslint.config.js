import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way: cli → library → transforms → engine. The runtime stands alone. */
const mayNotImport = (folder, ...group) => ({
  files: [`src/${folder}/**`],
  rules: { "no-restricted-imports": ["error", { patterns: [{ group }] }] },
});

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
  mayNotImport("engine", "**/cli/**", "**/library/**", "**/transforms/**", "node:fs"),
  mayNotImport("transforms", "**/cli/**", "**/library/**", "node:fs"),
  mayNotImport("library", "**/cli/**"),
  mayNotImport("runtime", "../*", "node:*"),
);
