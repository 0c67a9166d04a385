import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { CLI, exec } from "../corpus/exec.js";
import { fetchPackage } from "../corpus/fetch.js";
import { zodTests } from "../corpus/packages.js";
import { sample } from "./measure.js";
import { within } from "./rows.js";

const VITEST = path.join(import.meta.dirname, "../../node_modules/vitest/vitest.mjs");

/** The CPU seconds of a command and all its children, which `times` prints on its second line. */
function cpuSeconds(command, cwd) {
  const script = '"$@" >/dev/null; times';
  const { stdout, stderr } = exec("sh", ["-c", script, "sh", ...command], {
    cwd,
    env: { CI: "1" },
  });
  const parts = [...stdout.split("\n")[1].matchAll(/(\d+)m([\d.]+)s/g)];
  return { stderr, seconds: parts.reduce((sum, [, m, s]) => sum + m * 60 + Number(s), 0) };
}

export function failed() {
  const cwd = fetchPackage(zodTests.spec, zodTests.extras);
  try {
    const test = { ...zodTests.config(cwd), globals: true, isolate: false, testTimeout: 60_000 };
    fs.writeFileSync(
      path.join(cwd, "vitest.config.mjs"),
      `export default ${JSON.stringify({ test })};`,
    );
    const suite = [process.execPath, VITEST, "run"];
    const ignores = ["--ignore", "**/tests/**", "--ignore", "**/benchmarks/**"];
    const traced = [process.execPath, CLI, "run", "--failed", "src", ...ignores, "--", ...suite];
    const { ours, plain } = sample(3, () => {
      const { stderr, seconds } = cpuSeconds(traced, cwd);
      assert.match(stderr, /No test failed|tests? failed\./, "no test was seen");
      return { ours: seconds, plain: cpuSeconds(suite, cwd).seconds };
    });
    return [within("zod's tests under `run --failed`, against untraced: CPU", ours, plain, "s", 2)];
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}
