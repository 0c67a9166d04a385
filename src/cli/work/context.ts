import { type FileContext, isTypeScript } from "../../engine/index.ts";
import { shownPath } from "../files/paths.ts";
import { packageOf } from "../project/package.ts";
import { prettierSettingsFor } from "../project/prettier.ts";
import { checkReferenceIsReached, checkRuntimeIsListed } from "../project/reach.ts";
import { referencedFile } from "../project/references.ts";
import { runtimePathFor } from "../project/runtime-place.ts";
import { specifierFor } from "../project/specifiers.ts";
import { needsImportEquals, tsconfigFor } from "../project/tsconfig.ts";
import type { Job, Target } from "./job.ts";

/** What the engine needs to know of a file's project. `onRuntime` gets the generated runtime's path. */
export function contextFor(
  { path: file, lines, typeErrors }: Target,
  job: Job,
  onRuntime: (runtime: string) => void,
): FileContext {
  const { root, manifest } = packageOf(file);
  const { type } = manifest;
  const runtime = job.runtime ?? (manifest.dependencies?.fnwrap ? "package" : "local");
  return {
    path: shownPath(file, job.cwd),
    pathInPackage: shownPath(file, root),
    packageType: type === "module" || type === "commonjs" ? type : undefined,
    importEquals: isTypeScript(file) && needsImportEquals(file, tsconfigFor(file)),
    lines,
    typeErrors,
    prettier: prettierSettingsFor(file),
    runtimeSpecifier(kind, imports) {
      if (runtime === "package") return "fnwrap/runtime";
      const generated = runtimePathFor(file, kind);
      checkRuntimeIsListed(file, generated, job.cwd);
      onRuntime(generated);
      return specifierFor(file, generated, imports);
    },
    localSpecifier(module, imports) {
      const target = referencedFile(module, job.cwd);
      checkReferenceIsReached(file, target, job.cwd);
      return specifierFor(file, target, imports);
    },
  };
}
