// Most nodes of typed code are in its types, and no edit touches those. So the parser is given a
// result in which each long type is an empty one of the same length:
//
//     const map: { <A>(self: A[]): A[] } = …   →   const map: {                     } = …
import type { Layers } from "../survey/survey.ts";
import type { Node, Span } from "../syntax/ast.ts";
import type { Edited } from "./edits.ts";

/** A shorter type has too few nodes to matter. */
const WORTH_BLANKING = 16;

/** Where `{ }` may stand in an annotation, a declaration or a list of type arguments. */
function typeIn(node: Node): Span | undefined {
  switch (node.type) {
    case "TSTypeAnnotation":
    case "TSTypeAliasDeclaration":
      return node.typeAnnotation;
    case "TSInterfaceDeclaration":
      return node.body;
    case "TSTypeParameterInstantiation":
      return { start: node.start + 1, end: node.end - 1 };
    default:
      return undefined;
  }
}

export const longTypes = ({ types }: Layers): Span[] =>
  types.map(typeIn).filter((it): it is Span => !!it && it.end - it.start >= WORTH_BLANKING);

/** What was copied must be the `longTypes` of a text that parsed. */
export function outlineOf({ text, copied }: Edited): string {
  let outline = "";
  copied.forEach(({ start, end }) => {
    outline += `${text.slice(outline.length, start)}{${" ".repeat(end - start - 2)}}`;
  });
  return outline + text.slice(outline.length);
}
