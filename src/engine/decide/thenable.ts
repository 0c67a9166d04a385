import { recordedValue } from "../forms/in-place.ts";
import { type Fn, userStatements } from "../survey/fn.ts";
import { dottedName, isIdentifier, type Node, valueOf } from "../syntax/ast.ts";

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
