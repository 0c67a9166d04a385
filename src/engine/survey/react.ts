import { type Call, calleeName, valueOf } from "../syntax/ast.ts";
import { type Fn, someAround } from "./fn.ts";
import type { Source } from "../syntax/source.ts";

const WITH_HOOKS =
  /(?:^|[@/-])p?react(?:$|[/-])|^(?:next|expo|ink|haunted|@builder\.io\/qwik)(?:$|\/)|^hono\/jsx/;
const WITHOUT_HOOKS = /^(?:vue|vue-router|pinia|nuxt|svelte|@(?:vue|vueuse|nuxt|sveltejs))(?:$|\/)/;

/** Whether packages, or imports, mean Vue or Svelte and nothing like React. Nothing if they mean neither. */
export function namesOnlyHookless(names: readonly string[]): boolean | undefined {
  if (names.some((name) => WITH_HOOKS.test(name))) return false;
  return names.some((name) => WITHOUT_HOOKS.test(name)) || undefined;
}

/** A file's own imports decide before its package does. */
function hasNoHooks(source: Source): boolean {
  const imported = source.program.body.flatMap((node) =>
    node.type === "ImportDeclaration" && !node.source.value.startsWith(".")
      ? node.source.value
      : [],
  );
  return namesOnlyHookless(imported) ?? source.file.hasNoHooks ?? false;
}

/** `useState(…)` or `React.useState(…)`, but not `vi.useFakeTimers()` or `app.use(…)`. */
export function isHookCall(source: Source, { callee }: Call, name: string): boolean {
  if (!/^use(?:[A-Z0-9]|$)/.test(name)) return false;
  // In a Vue or Svelte file, `useRoute()` is a plain function.
  if (source.scripts && !source.file.path.endsWith(".astro")) return false;
  if (source.fact(hasNoHooks)) return false;
  if (name === "use" && !/["']react["']/.test(source.text)) return false;
  if (callee.type !== "MemberExpression") return true;
  return callee.object.type === "Identifier" && /^[A-Z]/.test(callee.object.name);
}

const COMPONENT = /^(?:[A-Z]\w*|default)$/;
const MAY_HAVE_HOOKS = /(?:^|\.)(?:[A-Z]\w*|use[A-Z0-9]\w*|default|render)$/;

/** Hooks may not move into a callback or a `try`, and a component may get one any day. */
export function isReact(fn: Fn): boolean {
  if (fn.callsHook) return fn.hasJsx || fn.anonymous || MAY_HAVE_HOOKS.test(fn.plainName);
  return fn.hasJsx && (fn.isComponent || COMPONENT.test(fn.plainName));
}

/** A function of Vue or Svelte that would be a hook in React, as the first release took it to be. */
export const isComposable = (source: Source, fn: Fn): boolean =>
  (fn.hasJsx || fn.anonymous || MAY_HAVE_HOOKS.test(fn.plainName)) &&
  /\buse[A-Z0-9]\w*\s*[(<]/.test(source.slice(fn.node.body)) &&
  source.fact(hasNoHooks);

export const isRefName = (name: string): boolean => name === "ref" || name.endsWith("Ref");

/** React's rules forbid handing a ref to a function while rendering. */
export const isRef = (fn: Fn, parameter: string): boolean => isRefName(parameter) && isReact(fn);

export const isInReact = (fn: Fn): boolean => someAround(fn.parent, isReact);

/** A component, as opposed to a hook or a callback: no type around it bears on what it returns. */
export const rendersElements = (fn: Fn): boolean =>
  isReact(fn) &&
  !/(?:^|[./])use[A-Z0-9]\w*$/.test(fn.name) &&
  (fn.hasJsx || fn.isComponent || COMPONENT.test(fn.plainName));

/** The name of the hook whose first argument the function is. */
export function hookGiven({ holder, node }: Fn): string | undefined {
  if (holder.type !== "CallExpression" || !holder.arguments[0]) return undefined;
  const name = valueOf(holder.arguments[0]) === node ? calleeName(holder.callee) : undefined;
  return name?.startsWith("use") ? name : undefined;
}

/** The linter and the Compiler follow the statements of these callbacks, but not into a closure. */
export const isReadByReact = (fn: Fn): boolean =>
  /^use(?:Memo|(?:Layout|Insertion)?Effect)$/.test(hookGiven(fn) ?? "");
