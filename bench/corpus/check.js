import fs from "node:fs";
import path from "node:path";
import { CLI, node } from "./exec.js";
import { fetchPackage } from "./fetch.js";
import { brokenTests } from "./suites.js";
import { differingFiles, readTree } from "./tree.js";
import { changedDeclarations, compile, newErrors, writeTsconfig } from "./types.js";

const LEAST_WRAPPED = 0.97;

const hooksOf = (entry) =>
  entry.compilerOptions || entry.hooks
    ? {
        file: entry.hooks ?? "src/corpus-hooks.ts",
        text: "export class Probe { before() {} after() {} }\n",
      }
    : { file: "lib/corpus-hooks.js", text: "exports.Probe = class { before() {} after() {} };\n" };

/** Each transform's flags, for a package. */
export const transforms = {
  "add-trace": () => [],
  "add-logfn": () => [],
  "add-context": () => [],
  "wrap-with": (entry) => [
    ...["--pre", "const corpusName = $fn;", "--post", "void [corpusName, $ret];"],
    ...["--context", `./${hooksOf(entry).file}#Probe`],
  ],
};

function fnwrap(folder, args) {
  const { stdout, stderr } = node([CLI, ...args, "--json"], { cwd: folder, accept: [0, 2] });
  const { files } = JSON.parse(stdout || "{}");
  if (!files?.length) throw new Error(`fnwrap ${args[0]} found no files: ${stderr}`);
  return files;
}

const failures = (files) =>
  files.filter((file) => file.error).map((file) => `${file.path}: ${file.error}`);

function inCopy(entry, work) {
  const folder = fetchPackage(entry.spec, entry.extras);
  try {
    if (entry.compilerOptions) writeTsconfig(folder, entry);
    const hooks = hooksOf(entry);
    fs.writeFileSync(path.join(folder, hooks.file), hooks.text);
    for (const [name, text] of Object.entries(entry.files ?? {})) {
      fs.writeFileSync(path.join(folder, name), text);
    }
    return work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const observe = (entry, folder) => ({
  types: entry.compilerOptions && compile(folder),
  tests: entry.suite?.(folder),
});

/** What the compiler and the tests say of the package as published. */
export function baseline(entry) {
  const before = inCopy(entry, (folder) => observe(entry, folder));
  if (before.tests && !before.tests.some((test) => test.passed)) {
    throw new Error("no test passes before wrapping");
  }
  return before;
}

/** Wraps and unwraps a fresh copy. A kind of fault that does not apply to it is `undefined`. */
export function check(entry, transform, before) {
  return inCopy(entry, (folder) => {
    const original = readTree(folder);
    const ignore = [...entry.ignore, hooksOf(entry).file].flatMap((glob) => ["--ignore", glob]);
    const flags = [...transforms[transform](entry), ...(entry.flags ?? [])];
    const files = fnwrap(folder, [transform, ...entry.paths, ...ignore, ...flags]);
    const { types, tests } = observe(entry, folder);
    const unwrapped = fnwrap(folder, ["unwrap"]);

    const wrapped = files.flatMap((file) => file.functions).length;
    const skipped = files.flatMap((file) =>
      file.skipped.map((skip) => ({ ...skip, path: file.path })),
    );
    // Components and hooks have no exit to wrap, however good the engine.
    const missed = skipped.filter((skip) => !(entry.react && skip.code === "react"));
    const share = wrapped / (wrapped + missed.length);
    const faults = {
      "failed file": [...failures(files), ...failures(unwrapped)],
      "too few wrapped": share >= LEAST_WRAPPED ? [] : [`${(share * 100).toFixed(1)}%`],
      "new type error": types && newErrors(before.types, types),
      "changed declarations": types && changedDeclarations(before.types, types),
      "broken test": tests && brokenTests(before.tests, tests),
      "not restored": differingFiles(original, readTree(folder)),
    };
    return { spec: entry.spec, transform, before, wrapped, skipped, faults };
  });
}
