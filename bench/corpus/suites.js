import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { node } from "./exec.js";

/** Output stays on, so that every argument and result goes through the printer. */
const env = { FNWRAP: "", FNWRAP_OUT: os.devNull };

/**
 * Each file gets fresh modules without the cost of a process, and the same random numbers in every
 * run: fuzz tests put their seed in their name.
 */
const VITEST_SETUP = `vi.resetModules();
let seed = 12345;
Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
`;

/*
 * A suite takes the package's folder and returns its tests as `{ name, passed, message }`.
 */

export const vitest = (config) => (folder) => {
  const scratch = fs.mkdtempSync(`${folder}-tests-`);
  try {
    const [configFile, report, setup] = ["config.mjs", "report.json", "setup.mjs"].map((name) =>
      path.join(scratch, name),
    );
    fs.writeFileSync(setup, VITEST_SETUP);
    const test = { globals: true, isolate: false, maxWorkers: 1, testTimeout: 60_000 };
    const settings = { root: folder, test: { ...test, setupFiles: [setup], ...config(folder) } };
    fs.writeFileSync(configFile, `export default ${JSON.stringify(settings)};\n`);
    const bin = path.join(import.meta.dirname, "../../node_modules/vitest/vitest.mjs");
    const flags = ["--config", configFile, "--reporter", "json", "--outputFile", report];
    node([bin, "run", ...flags], { cwd: folder, env: { ...env, CI: "1" }, accept: [0, 1] });
    return JSON.parse(fs.readFileSync(report, "utf8")).testResults.flatMap((file) =>
      file.assertionResults.map((result) => ({
        name: `${path.relative(folder, file.name)}: ${result.fullName}`,
        passed: result.status === "passed",
        message: result.failureMessages?.[0],
      })),
    );
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
};

/** Scripts that print TAP, as tape and `node:test` do. */
export const tap = (files) => (folder) =>
  files.flatMap((file) => {
    const { stdout } = node(["--test-reporter=tap", file], { cwd: folder, env, accept: [0, 1] });
    return [...stdout.matchAll(/^ *(not )?ok \d+ (?:- )?(.*)/gm)].map(([, failed, title]) => ({
      name: `${file}: ${title}`,
      passed: !failed,
    }));
  });

/** The tests that passed before, and now fail or never ran. Names may repeat. */
export function brokenTests(before, after) {
  const passes = new Map();
  for (const { name, passed } of after) if (passed) passes.set(name, (passes.get(name) ?? 0) + 1);
  return before
    .filter(({ name, passed }) => {
      if (!passed) return false;
      const left = passes.get(name) ?? 0;
      passes.set(name, left - 1);
      return left <= 0;
    })
    .map(({ name }) => {
      const failure = after.find((test) => test.name === name && !test.passed);
      return `${name}\n${failure ? (failure.message ?? "failed") : "did not run"}`;
    });
}
