import { children, type Node } from "./ast.ts";
import { applyEdits, type Edit, replace } from "./edits.ts";
import type { Fn } from "./fn.ts";
import type { Source } from "./source.ts";

const descendants = (node: Node): Node[] => [node, ...children(node).flatMap(descendants)];

/** Written twice, such a type is two types, which the compiler cannot compare while they are generic. */
const isOneOfAKind = ({ type }: Node): boolean =>
  type === "TSMappedType" || type === "TSInferType" || type === "TSTypeParameter";

const hasLineBreak = (source: Source, node: Node): boolean =>
  /^(?:TemplateElement|Literal)$/.test(node.type) && source.slice(node).includes("\n");

/** Whether a closure can repeat the function's declared return type. */
export function canRepeat(source: Source, type: Node): boolean {
  if (!/\bin\b|\binfer\b|>\s*\(|\n/.test(source.slice(type))) return true;
  return !descendants(type).some((node) => isOneOfAKind(node) || hasLineBreak(source, node));
}

function onOneLine(source: Source, type: Node): string {
  const text = source.slice(type);
  if (!/\n|\/[/*]/.test(text)) return text;
  const at = (position: number): number => position - type.start;
  const members = descendants(type).flatMap((node) =>
    node.type === "TSTypeLiteral" ? node.members.slice(0, -1) : [],
  );
  const edits: Edit[] = [
    ...source.commentsIn(type.start, type.end).map(({ start, end }) => replace(at(start), at(end))),
    ...members
      .filter(({ end }) => !/[;,]/.test(source.text[end - 1]))
      .map(({ end }) => replace(at(end), at(end), ";")),
  ];
  return applyEdits(text, edits, { char: " ", verbatim: [] })
    .replace(/(?<=[<([])\s*\n\s*|,?\s*\n\s*(?=[>)\]])/g, "")
    .replace(/[;,]?\s*\n\s*\}/g, " }")
    .replace(/\s*\n\s*/g, " ")
    .replace(/^[|&] /, "");
}

/** The return type of the closure, with its colon. */
export function closureAnnotation(source: Source, fn: Fn): string {
  const type = fn.node.returnType?.typeAnnotation;
  if (type?.type === "TSTypePredicate") return type.asserts ? ": void" : ": boolean";
  if (type) return canRepeat(source, type) ? `: ${onOneLine(source, type)}` : "";
  // Without a `return`, a declaration or method is `void` even if it throws. An arrow is `never`.
  const hasReturn = fn.results.length + fn.bareReturns > 0;
  if (hasReturn || !/^(?:declaration|method|get)$/.test(fn.role)) return "";
  return fn.node.async ? ": Promise<void>" : ": void";
}
