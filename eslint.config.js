import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way: cli → library → transforms → engine. The runtime stands alone,
 * and the engine is reached through its index. */
const mayNotImport = (folder, ...group) => ({
  files: [`src/${folder}/**`],
  // Only users' programs load fnwrap/log.
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ group: [...group, "**/log/**"] }, { regex: "/engine/(?!index\\.ts$)" }] },
    ],
  },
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
  mayNotImport("cli"),
  mayNotImport("traces"),
  mayNotImport("log", "**/cli/**", "**/library/**", "**/transforms/**", "**/engine/**"),
  mayNotImport("runtime", "../../*", "node:*"),
);
