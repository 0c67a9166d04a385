import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const COMPILERS = {
  ".vue"(require, text, filename) {
    const { parse, compileScript } = require("vue/compiler-sfc");
    const { descriptor, errors } = parse(text, { filename });
    if (errors.length > 0) throw errors[0];
    if (descriptor.script ?? descriptor.scriptSetup) {
      compileScript(descriptor, { id: filename, inlineTemplate: true });
    }
  },
  ".svelte": (require, text, filename) => require("svelte/compiler").compile(text, { filename }),
};

/** A suite with a test for each component file: that its framework's compiler takes it. */
export const compilesComponents = (sources) => (folder) => {
  const require = createRequire(path.join(folder, "..", "package.json"));
  const names = fs.readdirSync(path.join(folder, sources), { recursive: true });
  return names.flatMap((name) => {
    const compile = COMPILERS[path.extname(name)];
    if (!compile) return [];
    const file = path.join(folder, sources, name);
    try {
      compile(require, fs.readFileSync(file, "utf8"), file);
      return { name, passed: true };
    } catch (error) {
      return { name, passed: false, message: error.message };
    }
  });
};
