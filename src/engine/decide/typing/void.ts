// Linters refuse `return` before a call that gives nothing, so such a closure is a plain statement.
import { type Fn, userStatements } from "../../survey/fn.ts";
import { isInserted } from "../../survey/read-layers.ts";
import { children, dottedName, type Node, pathTo } from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import { returnTypeOf } from "./annotation.ts";

const VOID = /^: (?:void|(?:globalThis\.)?Promise<void>)$/;

/** Whether the function has the same type without our `return`. `annotation` is the closure's. */
export function givesNothing(source: Source, fn: Fn, annotation: string): boolean {
  if (fn.results.length > 0 || fn.role === "get" || !source.isTyped(fn.node)) return false;
  if (annotation !== "" || returnTypeOf(fn)) return VOID.test(annotation);
  // An arrow that cannot reach its end gives `never`, and must go on doing so.
  const own = userStatements(fn).filter(
    ({ start }) => !fn.layers.some((it) => isInserted(it, start)),
  );
  return fn.bareReturns > 0 || !own.some((statement) => mayStop(source, fn, statement));
}

/** Errs towards yes: it does not ask whether every path stops. */
function mayStop(source: Source, fn: Fn, node: Node): boolean {
  switch (node.type) {
    case "ThrowStatement":
      return true;
    case "ExpressionStatement": {
      const { expression } = node;
      const callee = expression.type === "CallExpression" && dottedName(expression.callee);
      return Boolean(callee) && mayGiveNever(source, fn, callee as string);
    }
    case "IfStatement":
      if (node.test.type === "Literal") return true;
      return (
        node.alternate !== null &&
        mayStop(source, fn, node.consequent) &&
        mayStop(source, fn, node.alternate)
      );
    case "ForStatement":
    case "WhileStatement":
      return !node.test || node.test.type === "Literal";
    case "DoWhileStatement":
      return node.test.type === "Literal" || mayStop(source, fn, node.body);
    case "TryStatement":
      if (node.finalizer && mayStop(source, fn, node.finalizer)) return true;
      return mayStop(source, fn, node.block) && mayStop(source, fn, node.handler ?? node.block);
    case "ForInStatement":
    case "ForOfStatement":
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "VariableDeclaration":
      return false;
  }
  return children(node).some((child) => mayStop(source, fn, child));
}

const STOPS =
  /exit|abort|throw|raise|fail|panic|fatal|crash|bail|^die|never|unreachable|absurd|invariant|error|reject|redirect|notFound|forbidden|unauthorized|implemented|^(?:todo|skip)$/i;

/** What another file declares is out of sight, so its name must tell. */
function mayGiveNever(source: Source, fn: Fn, callee: string): boolean {
  if (/^(?:console|log|logger)\.|^set[A-Z]/.test(callee)) return false;
  // A plain callback's type becomes that of the call, as in `job.catch((e) => { handle(e); })`.
  if (fn.reach === undefined) return true;
  const name = callee.slice(callee.lastIndexOf(".") + 1);
  const names = source.fact(neverNames);
  return STOPS.test(name) || names.has(name) || names.has(ANY_NAME);
}

const ANY_NAME = "*";

/** The names of all that stands around a `never`. Any function may have a named type. */
function neverNames(source: Source): Set<string> {
  const names = new Set<string>();
  for (const { index } of source.text.matchAll(/\bnever\b/g)) {
    for (const node of pathTo(source.program, index)) {
      const id = "id" in node ? node.id : "key" in node ? node.key : node;
      if (id?.type === "Identifier") names.add(id.name);
      const type = node.type === "TSTypeAliasDeclaration" && node.typeAnnotation.type;
      if (type === "TSFunctionType") names.add(ANY_NAME);
    }
  }
  return names;
}
