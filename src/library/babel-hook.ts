import fs from "node:fs";
import { createRequire } from "node:module";

interface Compiling {
  _compile(code: string, file: string): unknown;
}

let shielded = false;

/**
 * jscodeshift installs Babel's hook, which compiles all that is required, packages too. The
 * parser's reader is large and needs no compiling, so it is taken past the hook.
 */
export function shieldParser(): void {
  if (shielded) return;
  const { extensions, resolve } = createRequire(import.meta.url);
  // No other hook claims this extension.
  if (!extensions?.[".es6"]) return;
  shielded = true;
  const reader = resolve("#oxc-reader");
  const hooked = extensions[".cjs"] ?? extensions[".js"];
  extensions[".cjs"] = (module, file): unknown =>
    file === reader
      ? (module as unknown as Compiling)._compile(fs.readFileSync(file, "utf8"), file)
      : hooked(module, file);
}
