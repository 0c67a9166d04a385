// npm run bench [-- name...]: prints the table in docs/speed.md. Exits 1 if a row misses its limit.
import os from "node:os";
import { context, off, traced } from "./calls.js";
import { failed } from "./failed.js";
import { clean, large, scale, small, sync } from "./rewriting.js";

const BENCHMARKS = { large, small, scale, clean, sync, off, context, traced, failed };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `no benchmark is called ${unknown}; choose from ${Object.keys(BENCHMARKS).join(", ")}`,
  );
  process.exit(2);
}

console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0].model}\n`);
console.log("| work | fnwrap | the other side | ratio |\n| --- | --- | --- | --- |");
for (const name of names) {
  for (const { cells, holds } of BENCHMARKS[name]()) {
    console.log(`| ${cells.join(" | ")}${holds ? "" : " MISSED"} |`);
    if (!holds) process.exitCode = 1;
  }
}
