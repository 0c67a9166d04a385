// Text in, text out. Code outside this folder imports only this file.
export { addLayers, type Request } from "./add.ts";
export { FileError, UsageError } from "./errors.ts";
export {
  type FileContext,
  type Imports,
  isComponent,
  isRefusal,
  isTypeScript,
  type LineRange,
  type ModuleKind,
  type Refusal,
  type Rewrite,
  type Skip,
  type WrappedRange,
} from "./file.ts";
export {
  type CallLayer,
  type Code,
  type CodeLayer,
  type Kind,
  KINDS,
  type Layer,
} from "./layer.ts";
export { type Listing, listWrappers } from "./list.ts";
export { type Removal, removeLayers } from "./remove.ts";
export { syncLayers } from "./sync.ts";
export { aroundLines, candidateTest, matchesAny, select } from "./decide/select.ts";
export { type Subject } from "./decide/subject.ts";
export { continuesLine } from "./forms/lead.ts";
export { onOneLine } from "./forms/runtime-call.ts";
export { isRuntimeSpecifier } from "./imports/imports.ts";
export { type Reference } from "./imports/importer.ts";
export { type Habits, learnHabits, type ListedImport } from "./imports/order.ts";
export { type Fn, type Reach, REACHES, startOf } from "./survey/fn.ts";
export { importsBehindHooks } from "./survey/hooks.ts";
export { hasKeysAbove, keysAbove } from "./survey/parameter-keys.ts";
export { isReact, isRef } from "./survey/react.ts";
export { calledByAngular } from "./survey/readers/angular.ts";
export { type Survey, surveyOf } from "./survey/survey.ts";
export {
  children,
  contains,
  declaredNames,
  type Node,
  type Span,
  withoutParentheses,
} from "./syntax/ast.ts";
export { hasTypedScript } from "./syntax/component/blocks.ts";
export { readModule } from "./syntax/module-info.ts";
export { type Parsed, parsePlainly } from "./syntax/oxc/index.ts";
export { withoutBom } from "./syntax/parse.ts";
export { isFreeVariable } from "./syntax/scope.ts";
export { quoted, type Style } from "./syntax/style.ts";
export { namesOnlyHookless } from "./survey/react.ts";
