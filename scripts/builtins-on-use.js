import { isBuiltin } from "node:module";

const isName = (key) => /^[a-z]\w*$/i.test(key) && key !== "default";

/** Each export is a statement that the bundler drops unless it is used. */
async function standIn(name) {
  const exports = Object.keys(await import(name)).filter(isName);
  return `const builtin = process.getBuiltinModule("${name}");
export default builtin;
${exports.map((key, i) => `const _${i} = /* @__PURE__ */ (() => builtin.${key})(); export { _${i} as ${key} };`).join("\n")}`;
}

/**
 * `import "node:fs"` loads all that the module could ever need, and is hoisted out of code that
 * may never run. Asking for built-in modules where they are used starts the CLI sooner.
 */
export const builtinsOnUse = {
  name: "builtins-on-use",
  setup(bundler) {
    bundler.onResolve({ filter: /^[a-z_:/0-9]+$/ }, ({ path, importer, kind }) => {
      if (!isBuiltin(path)) return undefined;
      // commander asks for this one at once, for a feature that fnwrap does not use.
      const deferred = path === "node:child_process" && importer.includes("commander");
      if (deferred) return { path, namespace: "deferred-builtin" };
      return { path, namespace: kind === "import-statement" ? "imported-builtin" : "builtin" };
    });
    bundler.onLoad({ filter: /./, namespace: "imported-builtin" }, async ({ path }) => ({
      contents: await standIn(path),
    }));
    bundler.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule("${path}");`,
    }));
    bundler.onLoad({ filter: /./, namespace: "deferred-builtin" }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => process.getBuiltinModule("${path}")[key] });`,
    }));
  },
};
