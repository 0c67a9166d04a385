// What React's linter and Compiler take for a ref, which a render may not hand to our code.
import { calleeName, children, isTransparent, type Node, valueOf } from "../syntax/ast.ts";
import { occurrences } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import type { Fn } from "./fn.ts";
import { isReact, isRefName } from "./react.ts";

/** A ref by another name: the second parameter of a component, or what reaches `ref={…}`. */
export function isUsedAsRef(source: Source, fn: Fn, name: string, hops = 3): boolean {
  const second = fn.node.params[1];
  const isForwarded =
    fn.holder.type === "CallExpression" && calleeName(fn.holder.callee) === "forwardRef";
  if (isForwarded && second?.type === "Identifier" && second.name === name) return true;
  if (!source.slice(fn.node.body).includes("ref=")) return false;
  for (const path of occurrences(source, name, fn.node.body)) {
    const at = path.findLastIndex((node, index) => index < path.length - 1 && !isTransparent(node));
    const [holder, attribute] = [path[at], path[at - 1]];
    if (attribute?.type === "JSXAttribute" && attribute.name.name === "ref") return true;
    // const box = target;
    if (holder?.type !== "VariableDeclarator" || holder.id.type !== "Identifier") continue;
    const alias = holder.id.name;
    if (alias !== name && hops > 0 && isUsedAsRef(source, fn, alias, hops - 1)) return true;
  }
  return false;
}

type Finding = "ref" | "holder" | undefined;

/** Whether the value is an object or an array with a ref in it, as in `{ box, open }`. */
export function holdsRef(source: Source, fn: Fn, value: Node): boolean {
  let owner = fn;
  while (!isReact(owner) && owner.parent) owner = owner.parent;
  const seen = new Map<string, Finding>();
  return inValue(value) === "holder";

  function inAny(nodes: readonly Node[]): Finding {
    const findings = nodes.map(inValue);
    return findings.includes("holder") ? "holder" : findings.find(Boolean);
  }

  function inValue(expression: Node): Finding {
    const node = valueOf(expression);
    switch (node.type) {
      case "Identifier":
        return inVariable(node.name);
      case "ObjectExpression":
      case "ArrayExpression":
        return inAny(children(node)) && "holder";
      case "Property":
        return inValue(node.value);
      case "ConditionalExpression":
        return inAny([node.consequent, node.alternate]);
      case "LogicalExpression":
      case "SequenceExpression":
      case "SpreadElement":
        return inAny(children(node));
      case "AssignmentExpression":
        return inValue(node.right);
      case "MemberExpression":
        if (isRefName(calleeName(node) ?? "")) return "ref";
        return inValue(node.object) === "holder" ? "holder" : undefined;
      case "CallExpression": {
        const name = calleeName(node.callee);
        if (name === "useRef") return "ref";
        const maker = name === "useMemo" && owner.children.find(({ holder }) => holder === node);
        return maker ? inAny(maker.results) : undefined;
      }
      default:
        return undefined;
    }
  }

  function inVariable(name: string): Finding {
    if (seen.has(name)) return seen.get(name);
    seen.set(name, undefined);
    const values = occurrences(source, name, owner.node.body).flatMap((path) => {
      const { start } = path.at(-1)!;
      return path.flatMap((node) => {
        if (node.type === "VariableDeclarator") return (start < node.id.end && node.init) || [];
        return node.type === "AssignmentExpression" && start < node.left.end ? [node.right] : [];
      });
    });
    const isRef = isRefName(name) || isUsedAsRef(source, owner, name);
    seen.set(name, inAny(values) ?? (isRef ? "ref" : undefined));
    return seen.get(name);
  }
}
