// Loaded into each Node process under `fnwrap run`, if a tsconfig made TypeScript files import
// `./fnwrap.runtime.js` or `./fnwrap.runtime`. Node runs such files, but finds only `.ts`.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";

interface Loader {
  registerHooks?(hooks: {
    resolve(
      specifier: string,
      context: { parentURL?: string },
      next: (specifier: string, context: object) => unknown,
    ): unknown;
  }): void;
  _resolveFilename: (request: string, ...rest: unknown[]) => string;
}

const RUNTIME = /^(\..*\/fnwrap\.runtime)(?:\.([cm]?)js)?$/;
const REQUIRED_RUNTIME = /^\..*\/fnwrap\.runtime\.commonjs(?:\.c?js)?$/;
const loader = Module as unknown as Loader;

if ("typescript" in process.features && process.features.typescript) {
  loader.registerHooks?.({
    resolve(specifier, context, next) {
      const { parentURL = "" } = context;
      const isOurs = RUNTIME.test(specifier) && /^file:[^?#]*\.[cm]?ts(?:[?#]|$)/.test(parentURL);
      const source = isOurs && specifier.replace(RUNTIME, "$1.$2ts");
      return next(
        source && fs.existsSync(new URL(source, parentURL)) ? source : specifier,
        context,
      );
    },
  });
}

// Vitest leaves `require` to Node, and Node 20 reads no TypeScript, so here the package's copy serves.
const resolveFilename = loader._resolveFilename;
loader._resolveFilename = function (this: unknown, request, ...rest) {
  try {
    return resolveFilename.call(this, request, ...rest);
  } catch (error) {
    if (!REQUIRED_RUNTIME.test(request)) throw error;
    return path.join(__dirname, "runtime/index.cjs");
  }
};
