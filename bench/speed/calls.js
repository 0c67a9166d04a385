import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { CLI } from "../corpus/exec.js";
import { fetchPackage } from "../corpus/fetch.js";
import { inProject, run, sample } from "./measure.js";
import { faster, within } from "./rows.js";

const BODY = "return depth === 0 ? 1 : count(depth - 1) + count(depth - 1) + 1;";

/** Walks a binary tree of calls, after a smaller one to warm up, and prints nanoseconds a call. */
const program = (depth, body = BODY) => `function count(depth) {
  ${body}
}
count(${depth - 4});
const started = performance.now();
const calls = count(${depth});
console.log(((performance.now() - started) * 1e6) / calls);
`;
const PASS_THROUGH = `let enabled = false;
function through(name, args, body) {
  if (enabled) console.error(name, args);
  return body();
}
${program(23, `return through("count", { depth }, () => { ${BODY} });`)}`;

const nanoseconds = (file, cwd, env) => Number(run([file], cwd, env).stdout);

export function off() {
  const files = { "package.json": "{}", "ours.cjs": program(23), "bare.cjs": PASS_THROUGH };
  return inProject(files, (cwd) => {
    run([CLI, "add-trace", "ours.cjs"], cwd);
    const { ours, bare } = sample(11, () => ({
      ours: nanoseconds("ours.cjs", cwd, { FNWRAP: "off" }),
      bare: nanoseconds("bare.cjs", cwd),
    }));
    return [within("a call with `FNWRAP=off`, against a bare closure", ours, bare, "ns", 2)];
  });
}

export function context() {
  const files = { "package.json": "{}", "ours.cjs": program(24), "plain.cjs": program(24) };
  return inProject(files, (cwd) => {
    run([CLI, "add-context", "ours.cjs"], cwd);
    const { ours, plain } = sample(11, () => ({
      ours: nanoseconds("ours.cjs", cwd),
      plain: nanoseconds("plain.cjs", cwd),
    }));
    return [within("a call under `add-context`, against a plain call", ours, plain, "ns", 1.3)];
  });
}

export function traced() {
  const njstrace = fetchPackage("njstrace@3.0.0");
  const files = {
    "package.json": "{}",
    "ours.cjs": program(16),
    "theirs.js": program(16),
    "inject.js": `require(${JSON.stringify(njstrace)}).inject({ formatter: { stdout: () => {} } });
require("./theirs.js");`,
  };
  return inProject(files, (cwd) => {
    run([CLI, "add-trace", "ours.cjs"], cwd);
    const trace = path.join(cwd, "trace.log");
    const { ours, theirs } = sample(7, () => {
      const ours = nanoseconds("ours.cjs", cwd, { FNWRAP_OUT: trace });
      assert(fs.statSync(trace).size > 2 ** 17, "nothing was traced");
      fs.rmSync(trace);
      return { ours, theirs: nanoseconds("inject.js", cwd) };
    });
    fs.rmSync(njstrace, { recursive: true });
    return [faster("a call traced to a file, against njstrace", ours, theirs, "ns", 5)];
  });
}
