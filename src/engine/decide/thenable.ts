import { recordedValue } from "../forms/in-place.ts";
import { type Fn, userStatements } from "../survey/fn.ts";
import { calleeName, dottedName, isIdentifier, type Node, valueOf } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";

const NEVER_THENABLE =
  /^(?:Literal|TemplateLiteral|JSX\w+|(?:Array|Await|Binary|Unary|Update|Function|ArrowFunction)Expression)$/;

/** Whether a function may return a promise with this expression, as far as its syntax tells. */
export function mayBeThenable(fn: Fn, result: Node, throughConstants = true): boolean {
  const node = valueOf(recordedValue(fn.layers, result));
  const may = (part: Node): boolean => mayBeThenable(fn, part, throughConstants);
  switch (node.type) {
    case "ConditionalExpression":
      return may(node.consequent) || may(node.alternate);
    case "LogicalExpression":
      return may(node.left) || may(node.right);
    case "ObjectExpression":
      return node.properties.some((it) => "key" in it && dottedName(it.key) === "then");
    case "Identifier": {
      if (node.name === "undefined") return false;
      const value = throughConstants ? onlyValueOf(fn, node.name) : undefined;
      return !value || mayBeThenable(fn, value, false);
    }
    default:
      return !NEVER_THENABLE.test(node.type);
  }
}

/** The `await load()` of `const user = await load()`, if no block has another `user`. */
function onlyValueOf(fn: Fn, name: string): Node | undefined {
  if (fn.variables.indexOf(name) !== fn.variables.lastIndexOf(name)) return undefined;
  const constants = userStatements(fn).flatMap((it) =>
    it.type === "VariableDeclaration" && it.kind === "const" ? it.declarations : [],
  );
  return constants.find(({ id }) => isIdentifier(id, name))?.init ?? undefined;
}

/** Whether a function that is not async evidently returns a promise. */
export function returnsPromise(source: Source, fn: Fn, asyncNames: ReadonlySet<string>): boolean {
  const { async, generator, returnType } = fn.node;
  if (async || generator) return false;
  if (returnType) return /^:\s*Promise(?:Like)?</.test(source.slice(returnType));
  return fn.results.some((result) => {
    const node = valueOf(result);
    if (node.type !== "NewExpression" && node.type !== "CallExpression") return false;
    const { callee } = node;
    if (callee.type === "Identifier")
      return /^(?:Promise|fetch)$/.test(callee.name) || asyncNames.has(callee.name);
    const isStatic = callee.type === "MemberExpression" && isIdentifier(callee.object, "Promise");
    return isStatic || /^(?:then|catch|finally)$/.test(calleeName(callee) ?? "");
  });
}
