import { build } from "esbuild";
import fs from "node:fs";
import path from "node:path";
import { buildLog } from "./build-log.js";
import { buildPage } from "./build-page.js";
import { buildRunOnly } from "./build-run-only.js";
import { buildRuntime } from "./build-runtime.js";
import { bundleTypes } from "./bundle-types.js";

process.chdir(path.join(import.meta.dirname, ".."));
const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));

/** By renaming, so that a program started during a build finds whole files. */
function replace(file, contents) {
  const temporary = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(temporary, contents, { mode: contents.startsWith("#!") ? 0o755 : 0o644 });
  fs.renameSync(temporary, file);
}

function licencesOf(inputs) {
  const folders = inputs.flatMap(
    (file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8"));
    const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled, but has no licence file`);
    return `${name} ${version}\n\n${fs.readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
  });
  return notices.join(`\n${"-".repeat(80)}\n\n`);
}

/**
 * Only a dynamic import gets an ES module past jscodeshift's Babel hook. It is in a string, since
 * @babel/preset-env would make a `require` of it.
 */
const jscodeshiftEntry = (name) => `const load = new Function("url", "return import(url)");
const url = require("node:url").pathToFileURL(require.resolve("../jscodeshift.js")).href;
module.exports = (file, api, options) =>
  load(url).then(({ transformFile }) => transformFile("${name}", file, api, options));
`;
const JSCODESHIFT_TYPES = `declare function transform(
  file: { path: string; source: string },
  api: { report(message: string): void },
  options?: object,
): Promise<string | undefined>;
export = transform;
`;

const common = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20.19",
  external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
  // Its main file hides its `require` calls from a bundler.
  alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
  metafile: true,
  write: false,
};
const library = { index: "src/library/index.ts" };

const commonJs = { ...common, format: "cjs", outExtension: { ".js": ".cjs" } };

const results = await Promise.all([
  buildPage("dist"),
  buildLog("dist"),
  buildRunOnly("dist"),
  build({
    ...common,
    entryPoints: {
      jscodeshift: "src/cli/jscodeshift.ts",
      ...library,
    },
    format: "esm",
  }),
  // jscodeshift turns a codemod's imports into `require`, and compiles what they load as CommonJS.
  build({
    ...commonJs,
    entryPoints: {
      ...library,
      preload: "src/cli/run/preload.ts",
      resolver: "src/cli/run/resolver.ts",
      tests: "src/cli/run/tests/inside/index.ts",
    },
    define: { "import.meta.url": "__filename" },
  }),
  // CommonJS starts sooner than an ES module does.
  build({
    ...commonJs,
    entryPoints: {
      cli: "src/cli/bin.ts",
      worker: "src/cli/work/worker.ts",
      report: "src/traces/index.ts",
    },
    define: { "import.meta.url": "ownUrl" },
    banner: {
      js: '"use strict";const ownUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    minify: true,
  }),
  // oxc-parser's JavaScript is ES modules, which load slowly and which Jest cannot require.
  build({
    ...commonJs,
    entryPoints: { "oxc-reader": "src/engine/syntax/oxc/reader.ts" },
    external: [],
    // Its native addon may only be found from its own folder.
    define: { "import.meta.url": "oxcPath" },
    banner: { js: '"use strict";const oxcPath = require.resolve("oxc-parser");' },
    minify: true,
  }),
]);
await buildRuntime("dist");

for (const file of results.flatMap(({ outputFiles }) => outputFiles)) replace(file.path, file.text);
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
replace("dist/THIRD-PARTY-LICENSES.txt", licencesOf(inputs));

const types = bundleTypes(library.index, Object.keys(manifest.dependencies));
replace("dist/index.d.ts", types("./runtime/index.js"));
replace("dist/index.d.cts", types("./runtime/index.cjs"));

const { names, configSchema } = await import("../dist/jscodeshift.js");
replace("schema.json", `${JSON.stringify(configSchema(), null, 2)}\n`);
for (const name of names) {
  replace(`dist/transforms/${name}.cjs`, jscodeshiftEntry(name));
  replace(`dist/transforms/${name}.d.cts`, JSCODESHIFT_TYPES);
}
