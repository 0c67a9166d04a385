// Builds fnwrap/log once, as CommonJS. The ES module only passes it on, so both share one set-up.
import { build } from "esbuild";
import path from "node:path";
import { bundleTypes } from "./bundle-types.js";

const ENTRY = "src/log/index.ts";

/** Gives the files of `log/` and their inputs, as an esbuild result does. */
export async function buildLog(outDir) {
  const common = { entryPoints: [ENTRY], platform: "node", metafile: true, write: false };
  const [bundle, entry] = await Promise.all([
    // A `require` of a built-in would fail once an application bundles this into an ES module.
    build({
      ...common,
      bundle: true,
      format: "cjs",
      target: "node20.19",
      banner: { js: '"use strict";\nvar require = process.getBuiltinModule;' },
    }),
    build({ ...common, format: "esm" }),
  ]);
  const names = Object.values(entry.metafile.outputs)[0].exports.join(", ");
  const types = bundleTypes(ENTRY, [])();
  const files = {
    "index.cjs": bundle.outputFiles[0].text,
    "index.js": `export { ${names} } from "./index.cjs";\n`,
    "index.d.cts": types,
    "index.d.ts": types,
  };
  const outputFiles = Object.entries(files).map(([name, text]) => ({
    path: path.join(outDir, "log", name),
    text,
  }));
  return { outputFiles, metafile: bundle.metafile };
}
