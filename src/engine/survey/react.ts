import type { Call } from "../syntax/ast.ts";
import type { Fn } from "./fn.ts";
import type { Source } from "../syntax/source.ts";

/** `useState(…)` or `React.useState(…)`, but not `vi.useFakeTimers()` or `app.use(…)`. */
export function isHookCall(source: Source, { callee }: Call, name: string): boolean {
  if (!/^use(?:[A-Z0-9]|$)/.test(name)) return false;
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

/** React's rules forbid handing a ref to a function while rendering. */
export const isRef = (fn: Fn, parameter: string): boolean =>
  (parameter === "ref" || parameter.endsWith("Ref")) && isReact(fn);
