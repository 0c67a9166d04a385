import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

interface Compiling {
  _compile(code: string, file: string): unknown;
}

let shielded = false;

/**
 * jscodeshift installs Babel's hook, which compiles all that is required, packages too. That breaks
 * oxc-parser, whose ES modules require one another, so its files are taken past the hook.
 */
export function shieldParser(): void {
  if (shielded) return;
  const { extensions, resolve } = createRequire(import.meta.url);
  // No other hook claims this extension.
  if (!extensions?.[".es6"]) return;
  shielded = true;
  const folder = path.dirname(resolve("oxc-parser")) + path.sep;
  const hooked = extensions[".js"];
  extensions[".js"] = (module, file): unknown =>
    file.startsWith(folder)
      ? (module as unknown as Compiling)._compile(fs.readFileSync(file, "utf8"), file)
      : hooked(module, file);
}
