// When a wrapper moves a body to the next line, Prettier gives the bracket after it a line too:
//
//     onClick={() => save(id)}    →    onClick={() =>
//                                        fnwrap.trace("onClick", {}, () => save(id))
//                                      }
import { type Edit, replace } from "../splice/edits.ts";
import type { Fn } from "../survey/fn.ts";
import type { Source } from "../syntax/source.ts";
import { type Layout, newLine } from "./layout.ts";

/** Where the bracket stands that closes what holds the function, if the function hugs the other. */
function bracketAfter(source: Source, { holder, node }: Fn): number | undefined {
  if (!source.file.prettier || source.breakBefore(node.start) !== undefined) return undefined;
  const isLast =
    holder.type === "JSXExpressionContainer"
      ? holder.expression === node
      : holder.type === "CallExpression" && holder.arguments.at(-1) === node;
  return isLast ? holder.end - 1 : undefined;
}

/** What goes between the function and the bracket. */
export function breakCloser(fn: Fn, layout: Layout): string {
  if (bracketAfter(layout.source, fn) !== fn.node.end) return "";
  return (fn.holder.type === "CallExpression" ? layout.style.callComma : "") + newLine(layout, 0);
}

/** Nothing unless the bracket has a line of its own. */
export function joinCloser(source: Source, fn: Fn): Edit | undefined {
  const { end } = fn.node;
  const bracket = bracketAfter(source, fn);
  const isBroken = bracket !== undefined && /^,?\r?\n[ \t]*$/.test(source.text.slice(end, bracket));
  return isBroken ? replace(end, bracket) : undefined;
}
