import { build } from "esbuild";
import fs from "node:fs";

/** Bundles each folder of src/run-only, for `fnwrap run` to add to the end of a runtime. */
export function buildRunOnly(outDir) {
  const names = fs.readdirSync("src/run-only");
  return build({
    entryPoints: names.map((name) => ({ in: `src/run-only/${name}/index.ts`, out: name })),
    outdir: `${outDir}/run-only`,
    bundle: true,
    minify: true,
    globalName: "extension",
    target: "es2019",
    metafile: true,
    write: false,
  });
}
