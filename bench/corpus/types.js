import { structuredPatch } from "diff";
import fs from "node:fs";
import path from "node:path";
import { node } from "./exec.js";
import { differingFiles, readTree } from "./tree.js";

const modules = path.join(import.meta.dirname, "../../node_modules");

const DEFAULTS = {
  strict: true,
  skipLibCheck: true,
  target: "es2022",
  lib: ["esnext", "dom", "dom.iterable"],
  module: "esnext",
  moduleResolution: "bundler",
  jsx: "react-jsx",
  types: ["node"],
  typeRoots: [path.join(modules, "@types")],
  rootDir: "src",
  declaration: true,
  emitDeclarationOnly: true,
};

export function writeTsconfig(folder, { compilerOptions, ignore }) {
  const config = {
    compilerOptions: { ...DEFAULTS, ...compilerOptions },
    include: ["src"],
    exclude: ignore,
  };
  fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify(config));
}

export function compile(folder) {
  const outDir = fs.mkdtempSync(`${folder}-types-`);
  try {
    const tsc = path.join(modules, "typescript/bin/tsc");
    const { stdout, status } = node([tsc, "--pretty", "false", "--outDir", outDir], {
      cwd: folder,
      accept: [0, 1, 2],
    });
    const errors = stdout.split("\n").filter((line) => /^(\S.*: )?error TS\d+/.test(line));
    if (status !== 0 && errors.length === 0) throw new Error(`tsc crashed in ${folder}`);
    const declarations = readTree(outDir);
    for (const file of declarations.keys()) {
      if (path.basename(file).startsWith("fnwrap.runtime.")) declarations.delete(file);
    }
    if (declarations.size === 0) throw new Error(`tsc wrote no declarations:\n${stdout}`);
    return { errors, declarations };
  } finally {
    fs.rmSync(outDir, { recursive: true });
  }
}

/** Wrapping moves lines, so an old error is known by its file and text, and excuses one only. */
export function newErrors(before, after) {
  const withoutPlace = (error) => error.replace(/\(\d+,\d+\)/, "");
  const known = before.errors.map(withoutPlace);
  return after.errors.filter((error) => {
    const index = known.indexOf(withoutPlace(error));
    if (index >= 0) known.splice(index, 1);
    return index < 0;
  });
}

export function changedDeclarations(before, after) {
  return differingFiles(before.declarations, after.declarations).map((file) => {
    const [old, now] = [before, after].map((run) => run.declarations.get(file)?.toString() ?? "");
    const { hunks } = structuredPatch(file, file, old, now, "", "", { context: 0 });
    return [file, ...hunks.flatMap((hunk) => hunk.lines)].join("\n");
  });
}
