import type { FileContext } from "../../src/engine/file.ts";
import { transforms } from "../../src/transforms/index.ts";

/** Runs a transform on a text in this process, as on a file of an ES-module package. */
export function rewrite(name: string, source: string, options = {}, file?: Partial<FileContext>) {
  const transform = transforms.find((candidate) => candidate.name === name);
  if (!transform) throw new Error(`There is no transform named ${name}`);
  return transform.prepare(options)(source, {
    path: "input.ts",
    packageType: "module",
    localSpecifier: (module) => module.replace(/\.([cm]?)tsx?$/, ".$1js"),
    ...file,
  });
}
