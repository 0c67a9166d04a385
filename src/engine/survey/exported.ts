import { dottedName, type Node, pathTo, valueOf } from "../syntax/ast.ts";
import type { Fn } from "./fn.ts";
import type { Source } from "../syntax/source.ts";

const isCommonJsExport = (node: Node): node is Node & { right: Node } =>
  node.type === "AssignmentExpression" &&
  /^(?:module\.)?exports\b/.test(dottedName(node.left) ?? "");

/** The variables in `export { a }`, `export default a` and `module.exports = { a }`. */
function exportedVariables(statement: Node): (string | undefined)[] {
  const variables = (value: Node): (string | undefined)[] => {
    const node = valueOf(value);
    if (node.type === "AssignmentExpression") return variables(node.right);
    if (node.type !== "ObjectExpression") return [dottedName(node)];
    return node.properties.map((it) => (it.type === "Property" ? dottedName(it.value) : undefined));
  };
  switch (statement.type) {
    case "ExportNamedDeclaration":
      return statement.source ? [] : statement.specifiers.map(({ local }) => dottedName(local));
    case "ExportDefaultDeclaration":
      return variables(statement.declaration);
    case "TSExportAssignment":
      return variables(statement.expression);
    case "ExpressionStatement":
      return isCommonJsExport(statement.expression) ? variables(statement.expression.right) : [];
    default:
      return [];
  }
}

const isHidden = (holder: Node): boolean =>
  ("key" in holder && holder.key.type === "PrivateIdentifier") ||
  ("accessibility" in holder && /^(?:private|protected)$/.test(holder.accessibility ?? ""));

/** Exported functions, and the public members of exported classes and objects. */
export function exportedFunctions(source: Source): (fn: Fn) => boolean {
  const variables = new Set(source.program.body.flatMap(exportedVariables));
  return (fn) => {
    if (fn.parent || isHidden(fn.holder)) return false;
    const path = pathTo(source.program, fn.node.body.start);
    // In a namespace, only what that exports in turn.
    const inner = path.slice(path.findLastIndex((node) => node.type === "TSModuleBlock") + 1);
    if (inner.some((node) => /^(?:TS)?Export/.test(node.type) || isCommonJsExport(node)))
      return true;
    return inner.length === path.length && variables.has(fn.binding ?? fn.name.split(/[.[]/)[0]);
  };
}
