import type { TSTypeAnnotation } from "oxc-parser";
import { children, type Node, type NodeOf, withoutParentheses } from "../../syntax/ast.ts";
import { applyEdits, type Edit, replace } from "../../splice/edits.ts";
import { type Fn, userStatements } from "../../survey/fn.ts";
import { recordedValue } from "../../forms/in-place.ts";
import { isInScope } from "../../syntax/scope.ts";
import type { Source } from "../../syntax/source.ts";

function descendants(node: Node, all: Node[] = []): Node[] {
  all.push(node);
  for (const child of children(node)) descendants(child, all);
  return all;
}

/** Written twice, such a type is two types, which the compiler cannot compare while they are generic. */
const isOneOfAKind = ({ type }: Node): boolean =>
  type === "TSMappedType" || type === "TSInferType" || type === "TSTypeParameter";

const hasLineBreak = (source: Source, node: Node): boolean =>
  /^(?:TemplateElement|Literal)$/.test(node.type) && source.slice(node).includes("\n");

/** Before our `=>`, the last part of `A | ({ x: 1 })` would read as a list of parameters. */
function endsInParentheses(type: Node): boolean {
  const last = children(type).at(-1);
  return type.type === "TSParenthesizedType" || (last?.end === type.end && endsInParentheses(last));
}

/** The function's written return type, without parentheses around it. */
export function returnTypeOf({ node }: Fn): Node | undefined {
  let type = node.returnType?.typeAnnotation;
  while (type?.type === "TSParenthesizedType") type = type.typeAnnotation;
  return type;
}

/** Whether a closure can repeat the function's declared return type. */
export function canRepeat(source: Source, type: Node): boolean {
  if (source.text[type.end - 1] === ")" && endsInParentheses(type)) return false;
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

/** A type as it can be written a second time, if it can. */
export const repeated = (source: Source, type: Node): string | undefined =>
  canRepeat(source, type) ? onOneLine(source, type) : undefined;

/** The `T` of `const f: T = () => {}`. */
export const variableType = (holder: Node): Node | undefined =>
  holder.type === "VariableDeclarator"
    ? (holder.id.typeAnnotation as TSTypeAnnotation | null | undefined)?.typeAnnotation
    : undefined;

/** The string, number or boolean that is all the function returns. */
export function onlyLiteral(fn: Fn): NodeOf<"Literal"> | undefined {
  if (fn.results.length !== 1 || fn.bareReturns > 0) return undefined;
  const last = userStatements(fn).at(-1);
  if (last && last.type !== "ReturnStatement") return undefined;
  const result = withoutParentheses(recordedValue(fn.layers, fn.results[0]));
  return result.type === "Literal" && typeof result.value !== "object" ? result : undefined;
}

/** The return type of the closure, with its colon. */
export function closureAnnotation(source: Source, fn: Fn): string {
  const type = returnTypeOf(fn);
  if (type?.type === "TSTypePredicate") return type.asserts ? ": void" : ": boolean";
  if (type) return canRepeat(source, type) ? `: ${onOneLine(source, type)}` : "";
  // An async closure widens its result even where the variable's type asks for the literal.
  const literal = fn.node.async && variableType(fn.outerHolder) && onlyLiteral(fn);
  if (literal) return `: Promise<${source.slice(literal)}>`;
  if (fn.results.length > 0) return "";
  // A function that returns nothing is `undefined` where that is expected of it.
  const expected = variableType(fn.holder);
  const result = expected?.type === "TSFunctionType" && expected.returnType.typeAnnotation;
  if (
    result &&
    !expected.typeParameters &&
    canRepeat(source, result) &&
    /\bundefined\b/.test(source.slice(result))
  ) {
    return `: ${onOneLine(source, result)}`;
  }
  // Without a `return`, a declaration or method is `void` even if it throws. An arrow is `never`.
  if (fn.bareReturns > 0 || !/^(?:declaration|method|get)$/.test(fn.role)) return "";
  if (!fn.node.async) return ": void";
  return `: ${isInScope(source, "Promise", fn.node) ? "globalThis." : ""}Promise<void>`;
}
