import { build } from "esbuild";
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { buildPage } from "./build-page.js";
import { buildRuntime } from "./build-runtime.js";
import { bundleTypes } from "./bundle-types.js";

process.chdir(path.join(import.meta.dirname, ".."));
const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));

/**
 * `import "node:fs"` loads all that the module could ever need, and is hoisted out of code that
 * may never run. Asking for built-in modules where they are used starts the CLI sooner.
 */
const builtinsOnUse = {
  name: "builtins-on-use",
  setup(bundler) {
    bundler.onResolve({ filter: /^[a-z_:/]+$/ }, ({ path: name, importer }) => {
      if (!isBuiltin(name)) return undefined;
      // commander asks for this one at once, for a feature that fnwrap does not use.
      const deferred = name === "node:child_process" && importer.includes("node_modules");
      return { path: name, namespace: deferred ? "deferred-builtin" : "builtin" };
    });
    bundler.onLoad({ filter: /./, namespace: "builtin" }, ({ path: name }) => ({
      contents: `module.exports = process.getBuiltinModule("${name}");`,
    }));
    bundler.onLoad({ filter: /./, namespace: "deferred-builtin" }, ({ path: name }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => process.getBuiltinModule("${name}")[key] });`,
    }));
  },
};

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

/** Only a dynamic import gets an ES module past jscodeshift's Babel hook. */
const jscodeshiftEntry = (name) => `module.exports = async (file, api, options) => {
  const { transformFile } = await import("../jscodeshift.js");
  return transformFile("${name}", file, api, options);
};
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
  plugins: [builtinsOnUse],
  metafile: true,
  write: false,
};
const library = { index: "src/library/index.ts" };

const [modules, commonJs, page] = await Promise.all([
  build({
    ...common,
    entryPoints: {
      cli: "src/cli/bin.ts",
      worker: "src/cli/work/worker.ts",
      report: "src/report/index.ts",
      jscodeshift: "src/cli/jscodeshift.ts",
      ...library,
    },
    format: "esm",
  }),
  // jscodeshift turns a codemod's imports into `require`, and compiles what they load as CommonJS.
  build({
    ...common,
    entryPoints: { ...library, preload: "src/cli/run/preload.ts" },
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    define: { "import.meta.url": "__filename" },
  }),
  buildPage("dist"),
  buildRuntime("dist"),
]);

for (const { outputFiles } of [modules, commonJs, page]) {
  for (const file of outputFiles) replace(file.path, file.text);
}
const bundled = Object.keys({ ...modules.metafile.inputs, ...page.metafile.inputs });
replace("dist/THIRD-PARTY-LICENSES.txt", licencesOf(bundled));

const types = bundleTypes(library.index, Object.keys(manifest.dependencies));
replace("dist/index.d.ts", types("./runtime/index.js"));
replace("dist/index.d.cts", types("./runtime/index.cjs"));

const { names } = await import("../dist/jscodeshift.js");
for (const name of names) {
  replace(`dist/transforms/${name}.cjs`, jscodeshiftEntry(name));
  replace(`dist/transforms/${name}.d.cts`, JSCODESHIFT_TYPES);
}
