// A hook that is declared in the file being wrapped. Wrapping it, or what it uses, would never end.
import { importsIn } from "../imports/imports.ts";
import { children, contains, declaredNames, type Node } from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import type { Source } from "../syntax/source.ts";
import type { Fn } from "./fn.ts";

export const IS_HOOK = { code: "hook", reason: "it is a hook of this command, or used by one" };

const known = new WeakMap<Source, Node[]>();

export function isBehindHook(source: Source, { node }: Fn): boolean {
  const { hooks } = source.file;
  if (!hooks?.length) return false;
  if (!known.has(source)) known.set(source, statementsBehind(source, hooks));
  return known.get(source)!.some((statement) => contains(statement, node.start));
}

/** The specifiers of the modules that these exports of a file use. */
export function importsBehindHooks(text: string, path: string, hooks: readonly string[]): string[] {
  const statements = statementsBehind(parse(text, { path }), hooks);
  const passedOn = statements.flatMap((it) =>
    it.type === "ExportAllDeclaration" || it.type === "ExportNamedDeclaration"
      ? (it.source?.value ?? [])
      : [],
  );
  return [...importsIn(statements).map(({ specifier }) => specifier), ...passedOn];
}

/** The top-level statements that give these names a value, and so on for each name in those. */
function statementsBehind({ program }: Source, hooks: readonly string[]): Node[] {
  const givers = new Map<string, Node[]>();
  for (const statement of program.body) {
    for (const name of namesGivenBy(statement)) {
      givers.set(name, [...(givers.get(name) ?? []), statement]);
    }
  }
  // export { a as hook };   module.exports = { hook() {} };   export * from "./hooks";
  const exporting = (name: string): Node[] =>
    program.body.filter((it) => it.type === "ExportAllDeclaration" || namesIn(it).includes(name));
  // A set's iterator also visits what is added on the way.
  const reached = new Set(hooks.flatMap((name) => givers.get(name) ?? exporting(name)));
  for (const statement of reached) {
    for (const name of namesIn(statement)) givers.get(name)?.forEach((it) => reached.add(it));
  }
  return [...reached];
}

function namesGivenBy(statement: Node): string[] {
  if (statement.type === "ImportDeclaration")
    return statement.specifiers.map((it) => it.local.name);
  // Log.prototype.write = …;   handlers.push(…);
  if (statement.type === "ExpressionStatement") {
    const { expression } = statement;
    const isCall = expression.type === "CallExpression";
    const target = isCall ? expression.callee : "left" in expression && expression.left;
    if (!target || (isCall && target.type !== "MemberExpression")) return [];
    const [root, ...keys] = namesIn(target);
    // The console keeps nothing that it is given, and nearly every hook mentions it.
    if (isCall && root === "console") return [];
    return root === "module" || root === "exports" ? keys.filter((it) => it !== "exports") : [root];
  }
  const declared = declaredNames([
    ("declaration" in statement && statement.declaration) || statement,
  ]);
  return statement.type === "ExportDefaultDeclaration" ? [...declared, "default"] : declared;
}

/** Keys and local names too, which errs towards skipping. */
const namesIn = (node: Node): string[] =>
  node.type === "Identifier" || node.type === "JSXIdentifier"
    ? [node.name]
    : children(node).flatMap(namesIn);
