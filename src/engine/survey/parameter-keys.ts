import { boundNames, type Node } from "../syntax/ast.ts";
import type { Fn } from "./fn.ts";

/**
 * The keys that a parameter's value stands under, outermost first:
 *
 *     function f({ credentials: { user: name } })     // credentials, user
 *     set password(next)                              // password
 */
export function keysAbove({ node, role, holder }: Fn, variable: string): string[] {
  const keys = role === "set" ? keyOf(holder) : [];
  const toVariable = (patterns: readonly (Node | null)[]): Node | null | undefined =>
    patterns.find((pattern) => boundNames(pattern).includes(variable));
  for (let at = toVariable(node.params); at; at = toVariable(partsOf(at))) keys.push(...keyOf(at));
  return [...new Set(keys)];
}

export const hasKeysAbove = ({ node, role }: Fn): boolean =>
  role === "set" || node.params.some(({ type }) => type !== "Identifier");

function partsOf(pattern: Node): readonly (Node | null)[] {
  switch (pattern.type) {
    case "ObjectPattern":
      return pattern.properties;
    case "ArrayPattern":
      return pattern.elements;
    case "Property":
      return [pattern.value];
    case "AssignmentPattern":
      return [pattern.left];
    case "RestElement":
      return [pattern.argument];
    default:
      return [];
  }
}

/** Nothing for a key that is known only at run time. */
function keyOf(member: Node): string[] {
  if (!("key" in member && "computed" in member)) return [];
  const { key, computed } = member;
  if (key.type === "Literal") return typeof key.value === "string" ? [key.value] : [];
  if (key.type === "TemplateLiteral" && key.expressions.length === 0) {
    return [key.quasis[0].value.cooked ?? ""];
  }
  const isName = key.type === "Identifier" || key.type === "PrivateIdentifier";
  return isName && !computed ? [key.name] : [];
}
