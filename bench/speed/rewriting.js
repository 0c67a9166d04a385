import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { CLI } from "../corpus/exec.js";
import { fetchPackage } from "../corpus/fetch.js";
import { inProject, probe, run, sample, time } from "./measure.js";
import { faster, figure, within } from "./rows.js";

const JSCODESHIFT = [
  createRequire(import.meta.url).resolve("jscodeshift/bin/jscodeshift.js"),
  ...["--transform", path.join(import.meta.dirname, "baseline.cjs"), "--fail-on-error"],
  ...["--parser=ts", "--extensions=ts", `--cpus=${os.availableParallelism()}`, "src"],
];
const ADD_TRACE = [CLI, "add-trace", "src"];
const MANIFEST = { "package.json": '{ "type": "module" }' };

/** Calls `use` with a project that holds this many copies of effect's sources. */
function inEffect(copies, use) {
  const effect = fetchPackage("effect@3.18.4");
  return inProject(MANIFEST, (cwd) => {
    for (let copy = 0; copy < copies; copy++) {
      fs.cpSync(path.join(effect, "src"), path.join(cwd, `src/${copy}`), { recursive: true });
    }
    fs.rmSync(effect, { recursive: true });
    return use(cwd);
  });
}

export function large() {
  const { add, unwrap, jscodeshift } = sample(5, () =>
    inEffect(1, (cwd) => {
      const add = time(ADD_TRACE, cwd);
      assert.match(fs.readFileSync(`${cwd}/src/0/Array.ts`, "utf8"), /fnwrap\.trace/);
      return { add, unwrap: time([CLI, "unwrap"], cwd), jscodeshift: time(JSCODESHIFT, cwd) };
    }),
  );
  return [
    faster("`add-trace` on effect, against jscodeshift", add, jscodeshift, "ms", 10),
    faster("`unwrap` on effect, against jscodeshift", unwrap, jscodeshift, "ms", 10),
  ];
}

export function small() {
  const files = { ...MANIFEST, "src/sum.ts": "export const sum = (a: 1, b: 2) => a + b;\n" };
  const { add, empty } = sample(41, () =>
    inProject(files, (cwd) => ({ add: time(ADD_TRACE, cwd), empty: time(["-e", "0"], cwd) })),
  );
  return [within("one small file, against `node -e 0`", add, empty, "ms", 4)];
}

export function scale() {
  const { oneTime, tenTime, oneMemory, tenMemory } = sample(3, () => {
    const [one, ten] = [1, 10].map((copies) => inEffect(copies, (cwd) => probe(ADD_TRACE, cwd)));
    assert(one.parsed, "the probe does not see the parser");
    return {
      oneTime: one.milliseconds,
      tenTime: ten.milliseconds,
      oneMemory: one.megabytes,
      tenMemory: ten.megabytes,
    };
  });
  return [
    within("ten copies of effect, against one: time", tenTime, oneTime, "ms", 11),
    within("ten copies of effect, against one: memory", tenMemory, oneMemory, "MB", 2),
  ];
}

export function clean() {
  const check = [CLI, "unwrap", "--dry"];
  return inEffect(1, (cwd) => {
    run(check, cwd);
    const { dry } = sample(11, () => ({ dry: time(check, cwd) }));
    const { parsed } = probe(check, cwd);
    const verdict = parsed ? "the parser is loaded" : "the parser is never loaded";
    const cells = ["`unwrap --dry` on clean effect", figure(dry, "ms"), "", verdict];
    return [{ cells, holds: !parsed }];
  });
}

const RULES = [
  { command: "add-context", paths: ["src"] },
  { command: "add-logfn", paths: ["src"], exported: true },
];

export function sync() {
  return inEffect(1, (synced) => {
    fs.writeFileSync(path.join(synced, "fnwrap.config.json"), JSON.stringify({ rules: RULES }));
    run([CLI, "sync"], synced);
    assert.match(fs.readFileSync(`${synced}/src/0/Array.ts`, "utf8"), /fnwrap\.logfn/);
    const { dry, add } = sample(5, () => ({
      dry: time([CLI, "sync", "--dry"], synced),
      add: inEffect(1, (cwd) => time(ADD_TRACE, cwd)),
    }));
    return [
      within("`sync --dry` with two rules on effect, against `add-trace`", dry, add, "ms", 1.5),
    ];
  });
}
