import { type FileContext, isTypeScript } from "../engine/index.ts";
import { pathInProject } from "../runtime/core/root.ts";
import { asModule } from "./files/components.ts";
import { shownPath, statOf, withSlashes } from "./files/paths.ts";
import { runtimePathFor } from "./generated/runtime-path.ts";
import { leadsBack } from "./imports/cycles.ts";
import { importHabitsOf } from "./imports/order.ts";
import { isPageScript } from "./imports/pages.ts";
import { checkReferenceIsReached, checkRuntimeIsListed } from "./imports/reach.ts";
import { hooksByModule, referencedFile } from "./imports/references.ts";
import { specifierFor } from "./imports/specifiers.ts";
import { angularCallsFor } from "./settings/angular.ts";
import { commonJsFormOf } from "./settings/commonjs.ts";
import { hasNoHooks, packageOf } from "./settings/package.ts";
import { prettierSettingsFor } from "./settings/prettier.ts";
import { needsImportEquals, targetsEs5, tsconfigFor } from "./settings/tsconfig.ts";
import type { Target } from "./target.ts";
import { isTemporary, type Task } from "./task.ts";

/** What the engine needs to know of a file's project. `onRuntime` gets the generated runtime's path. */
export function contextFor(
  { path, lines, typeErrors }: Target,
  text: string,
  task: Task,
  onRuntime: (runtime: string) => void,
): FileContext {
  const file = asModule(path, text);
  const mayBeCommonJs = isTypeScript(path);
  const { root, manifest } = packageOf(file);
  const { type } = manifest;
  const runtime = task.runtime ?? (manifest.dependencies?.fnwrap ? "package" : "local");
  const config = tsconfigFor(file);
  const compiler = isTypeScript(file) || config?.options.allowJs ? config : undefined;
  return {
    path: shownPath(path, task.cwd),
    pathInPackage: shownPath(path, root),
    pathInProject: isTemporary(task) ? tracedPath(path, task.cwd) : undefined,
    packageType: type === "module" || type === "commonjs" ? type : undefined,
    importEquals: mayBeCommonJs && needsImportEquals(file, config),
    plainRequire: mayBeCommonJs ? plainRequireIn(file, task, runtime) : undefined,
    isPageScript: () => isPageScript(file),
    calledByAngular: angularCallsFor(file),
    es5: compiler && targetsEs5(compiler),
    isolatedDeclarations: compiler?.options.isolatedDeclarations,
    lines,
    typeErrors,
    recordsTypeErrors: typeErrors && !task.draft && !isTemporary(task),
    hasNoHooks: hasNoHooks(manifest),
    prettier: prettierSettingsFor(path),
    importOrder: {
      habits: () => importHabitsOf(file),
      leadsBack: (specifier) => leadsBack(path, specifier),
    },
    hooks: hooksByModule(task).get(path),
    isOwnModule: (module) => referencedFile(module, task.configFolder ?? task.cwd) === path,
    runtimeSpecifier(kind, imports) {
      if (runtime === "package") return task.runtimeSpecifier || "fnwrap/runtime";
      const generated = runtimePathFor(file, imports.byRequire ? "require" : kind);
      checkRuntimeIsListed(file, generated, task.cwd);
      onRuntime(generated);
      return specifierFor(file, generated, imports);
    },
    localSpecifier(module, imports) {
      const target = referencedFile(module, task.configFolder ?? task.cwd);
      checkReferenceIsReached(file, target, task.cwd);
      return specifierFor(file, target, imports);
    },
  };
}

const tracedPath = (file: string, cwd: string): string =>
  pathInProject(withSlashes(file), cwd, (mark) => statOf(mark) !== undefined);

/** Where no `require` could serve both Node and the build, only `run` has a use for one. */
function plainRequireIn(
  file: string,
  task: Task,
  runtime: Task["runtime"],
): FileContext["plainRequire"] {
  const { isChecked, knowsRequire, needsTypeScript, isEmitted } = commonJsFormOf(file);
  const servesBoth = runtime === "package" || !needsTypeScript || !isEmitted;
  return servesBoth || isTemporary(task)
    ? { typed: isChecked, isDeclared: knowsRequire }
    : undefined;
}
