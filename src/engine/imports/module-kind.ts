import { isTypeScript, type ModuleKind } from "../file.ts";
import type { Node } from "../syntax/ast.ts";
import { uses } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { importsOf } from "./imports.ts";

/** A file that asks whether it is a module is also loaded as a script. */
const ASKS_FOR_LOADER = /\btypeof\s*\(?(?:module|exports|require|define)\b/;
/** What only a worker or a classic script does. */
const ACTS_AS_SCRIPT = new RegExp(
  [
    /\bimportScripts\s*\(|\bdocument\.currentScript\b|\bskipWaiting\s*\(/,
    /(?:\bself\.|^)(?:on|addEventListener\(\s*["'`])(?:install|activate|fetch|push|message|connect)\b/,
    // define(["a"], …) and (function (root) { … })(this);
    /^define\s*\(|^\}\)?(?:\.call)?\(this\b/,
    // What a module may not say, or where it has no `this`.
    /^with\s*\(|^this\./,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);

const isModuleSyntax = ({ type }: Node): boolean => /^(?:TS)?(?:Import|Export)/.test(type);

export const isTypeOnly = (node: Node): boolean =>
  ("importKind" in node && node.importKind === "type") ||
  ("exportKind" in node && node.exportKind === "type");

export const hasModuleSyntax = (source: Source): boolean =>
  source.program.body.some(isModuleSyntax);

const usesAny = (source: Source, ...names: string[]): boolean =>
  names.some((name) => uses(source, name, source.program));

/** Nothing for a classic script. */
export function moduleKindOf(source: Source): ModuleKind | undefined {
  const { path, packageType, importEquals } = source.file;
  const { hashbang, sourceType } = source.program;
  if (/\.c[jt]s$/i.test(path)) return "cjs";
  if (source.scripts || /\.m[jt]s$/i.test(path)) return "esm";
  if (hasModuleSyntax(source)) return importEquals ? "cjs" : "esm";
  if (packageType === "module") return isScriptAmongModules(source) ? undefined : "esm";
  if (!isTypeScript(path) && sourceType === "module") return "esm";
  if (!hashbang && /\btypeof (?:module|exports|require)\b/.test(source.text)) {
    return importsOf(source).length > 0 ? "cjs" : undefined;
  }
  return hashbang || usesAny(source, "require", "module", "exports") ? "cjs" : undefined;
}

/** `"type": "module"` speaks only to Node: a browser loads a file as its page or worker says. */
function isScriptAmongModules(source: Source): boolean {
  const { text, program, file } = source;
  if (program.hashbang || /\bimport\.meta\b|^(?:(?:const|let) .*= )?await\b/m.test(text))
    return false;
  if (program.sourceType !== "module" || ASKS_FOR_LOADER.test(text)) return true;
  const isCode = ({ index }: RegExpExecArray): boolean =>
    !source.comments.some(({ start, end }) => start <= index && index < end);
  return [...text.matchAll(ACTS_AS_SCRIPT)].some(isCode) || (file.isPageScript?.() ?? false);
}

/** Whether a TypeScript file is CommonJS once its types are stripped, and may call `require`. */
export function takesPlainRequire(source: Source): boolean {
  const { path, packageType, plainRequire } = source.file;
  if (!plainRequire || !isTypeScript(path) || /\.mts$/i.test(path)) return false;
  const mustBeCommonJs = /\.cts$/i.test(path) || packageType === "commonjs";
  if (packageType === "module" && !mustBeCommonJs) return false;
  if (source.program.body.some((node) => isModuleSyntax(node) && !isTypeOnly(node))) return false;
  if (usesAny(source, "require")) return true;
  const isCommonJs =
    mustBeCommonJs || usesAny(source, "module", "exports", "__dirname", "__filename");
  return isCommonJs && plainRequire.isDeclared;
}
