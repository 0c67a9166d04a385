import { build } from "esbuild";

/** Bundles what `fnwrap report --html` puts in its page. The CLI reads these files only then. */
export function buildPage(outDir) {
  const source = "src/traces/html/page";
  return build({
    entryPoints: [
      { in: `${source}/main.ts`, out: "page" },
      `${source}/page.css`,
      `${source}/page.html`,
    ],
    outdir: `${outDir}/report`,
    loader: { ".html": "copy" },
    bundle: true,
    minify: true,
    target: "es2023",
    metafile: true,
    write: false,
  });
}
