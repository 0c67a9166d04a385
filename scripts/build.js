import { build } from "esbuild";
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { buildRuntime } from "./build-runtime.js";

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

const [{ outputFiles, metafile }] = await Promise.all([
  build({
    entryPoints: { cli: "src/cli/bin.ts", worker: "src/cli/work/worker.ts" },
    outdir: "dist",
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20.19",
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    plugins: [builtinsOnUse],
    metafile: true,
    write: false,
  }),
  buildRuntime("dist"),
]);

for (const file of outputFiles) replace(file.path, file.text);
replace("dist/THIRD-PARTY-LICENSES.txt", licencesOf(Object.keys(metafile.inputs)));
