// Node finds the named exports of a CommonJS file in its text, by the patterns of cjs-module-lexer.
// These are the two that reach into a function's body.
import { type Call, dottedName, type Node } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";

/** `Object.defineProperty(exports, "a", { enumerable: true, get() { return b.a; } })` */
export function isExportGetter({ callee, arguments: [target, name, descriptor] }: Call): boolean {
  if (descriptor?.type !== "ObjectExpression" || name.type !== "Literal") return false;
  if (dottedName(callee) !== "Object.defineProperty") return false;
  if (!/^(?:module\.)?exports$/.test(dottedName(target) ?? "")) return false;
  const last = descriptor.properties.at(-1);
  return last?.type === "Property" && dottedName(last.key) === "get" && onlyReads(last.value);
}

/** Whether the body is `return a`, `return a.b` or `return a["b"]`. */
function onlyReads(getter: Node): boolean {
  const [statement] = (getter.type === "FunctionExpression" && getter.body?.body) || [];
  const value = statement?.type === "ReturnStatement" ? statement.argument : null;
  const root = value?.type === "MemberExpression" ? value.object : value;
  return /^(?:Identifier|ThisExpression|Literal)$/.test(root?.type ?? "");
}

/** `Object.keys(_a).forEach(function (key) { if (key === "default" …) return; exports[key] = … })` */
export function isReexportLoop(source: Source, { callee, arguments: [callback] }: Call): boolean {
  if (callback?.type !== "FunctionExpression" || callee.type !== "MemberExpression") return false;
  const list = callee.object;
  if (list.type !== "CallExpression" || dottedName(list.callee) !== "Object.keys") return false;
  const text = source.slice(callback);
  return /[!=]==\s*["']default["']/.test(text) && /\bexports\s*[[,]/.test(text);
}
