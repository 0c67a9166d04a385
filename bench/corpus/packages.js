import path from "node:path";
import { compilesComponents } from "./components.js";
import { tap, vitest } from "./suites.js";

const TESTS = ["**/*.test.*", "**/test/**", "**/tests/**", "**/__tests__/**", "**/benchmarks/**"];

const typescript = (spec, { compilerOptions = {}, ...rest } = {}) => ({
  spec,
  paths: ["src"],
  ignore: TESTS,
  compilerOptions,
  ...rest,
});

const commonJs = (spec, rest) => ({ spec, paths: ["lib"], ignore: [], ...rest });

const components = (spec, folder, extras, files) => ({
  spec,
  paths: [folder],
  ignore: TESTS,
  extras,
  files,
  flags: ["--reach", "all"],
  hooks: `${folder}/corpus-hooks.js`,
  suite: compilesComponents(folder),
});

const zodAliases = (folder) =>
  Object.fromEntries(
    ["/v4/locales", "/v4/core", "/v4/mini", "/v4-mini", "/v4", "/v3", "/mini", ""].map((entry) => [
      `zod${entry}`,
      path.join(folder, "src", entry, "index.ts"),
    ]),
  );

export const zodTests = {
  spec: "zod@4.1.12",
  extras: ["@web-std/file@3.0.3", "@seriousme/openapi-schema-validator@2.5.0"],
  config: (folder) => ({
    include: ["src/**/*.test.ts"],
    // It spends most of its time in a regular expression analyser, which is a large download.
    exclude: ["src/v4/classic/tests/datetime.test.ts"],
    alias: zodAliases(folder),
  }),
};

/**
 * `paths` are wrapped, apart from `ignore`. `extras` are installed beside the package. With
 * `compilerOptions` it is compiled, and with `suite` its tests are run. Only with `react` are
 * skipped components and hooks expected. `flags` go to every transform, and `files` are added.
 */
export const packages = [
  typescript("rxjs@7.8.2", { compilerOptions: { types: [] } }),
  typescript("immer@10.1.3"),
  typescript("mobx@6.15.0", {
    compilerOptions: {
      noImplicitAny: false,
      noImplicitThis: false,
      useUnknownInCatchVariables: false,
    },
  }),
  typescript("@tanstack/react-query@5.90.5", {
    react: true,
    extras: ["react@19.2.0", "react-dom@19.2.0", "@types/react@19.2.2"],
  }),
  typescript("@xterm/xterm@5.5.0", {
    compilerOptions: {
      experimentalDecorators: true,
      useDefineForClassFields: false,
      baseUrl: "src",
      paths: { "@xterm/xterm": ["../typings/xterm.d.ts"] },
    },
  }),
  typescript("@tldraw/state@4.0.3", {
    suite: vitest(() => ({ include: ["src/**/*.test.ts"] })),
  }),
  commonJs("qs@6.14.0", {
    extras: [
      "tape@5.9.0",
      "es-value-fixtures@1.7.1",
      "for-each@0.3.5",
      "has-bigints@1.1.0",
      "has-override-mistake@1.0.1",
      "has-property-descriptors@1.0.2",
      "has-proto@1.2.0",
      "iconv-lite@0.5.2",
      "mock-property@1.1.0",
    ],
    suite: tap(["test/parse.js", "test/stringify.js", "test/utils.js"]),
  }),
  commonJs("fastify@5.6.1", {
    paths: ["lib", "fastify.js"],
    // Files that use injected requests only, and open no port.
    suite: tap(
      [
        "content-parser",
        "encapsulated-error-handler",
        "inject",
        "route-prefix",
        "internals/hook-runner",
      ].map((name) => `test/${name}.test.js`),
    ),
  }),
  typescript(zodTests.spec, {
    extras: zodTests.extras,
    compilerOptions: {
      module: "nodenext",
      moduleResolution: "nodenext",
      customConditions: ["@zod/source"],
      exactOptionalPropertyTypes: true,
    },
    suite: vitest(zodTests.config),
  }),
  components("reka-ui@2.5.1", "src", ["vue@3.5.22", "typescript@5.9.3"], {
    // Vue's compiler follows the types of props through this alias.
    "tsconfig.json": JSON.stringify({
      compilerOptions: { moduleResolution: "bundler", paths: { "@/*": ["./src/*"] } },
    }),
  }),
  components("svelte-ux@1.0.11", "dist/components", ["svelte@5.39.6"]),
];
