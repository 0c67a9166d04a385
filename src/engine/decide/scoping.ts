// Where a body's names would mean something else in a closure, or in a block.
import { prologueLength } from "../forms/body-layout.ts";
import { type Fn, userStatements } from "../survey/fn.ts";
import { type Block, declaredNames, type Node, withoutLabels } from "../syntax/ast.ts";
import { mentions, occurrences } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";

const isSloppy = (source: Source): boolean => source.program.sourceType !== "module";

/** In sloppy code, `eval("var a")` declares `a` in the nearest function. */
function hasSloppyEval(source: Source, fn: Fn, words = /\b(?:var|function)\b/): boolean {
  if (!isSloppy(source)) return false;
  return occurrences(source, "eval", fn.node.body).some((path) => {
    const call = path.at(-2);
    if (call?.type !== "CallExpression" || call.callee !== path.at(-1)) return false;
    const [code] = call.arguments;
    return code?.type !== "Literal" || words.test(String(code.value));
  });
}

/** In sloppy code, `if (x) { function f() {} }` is also a `var f`, unless `f` is a parameter. */
function hoistedFromBlocks(source: Source, fn: Fn): string[] {
  if (!isSloppy(source)) return [];
  const top = userStatements(fn).map(withoutLabels);
  return fn.children.flatMap(({ role, node, binding }) =>
    role === "declaration" && !top.includes(node) ? [binding!] : [],
  );
}

const isDeclaration = ({ role }: Fn): boolean => role === "declaration";

/** The parameters that the body declares again. In a closure those would be new, empty variables. */
export function redeclaredParameters(source: Source, fn: Fn): string[] {
  if (hasSloppyEval(source, fn)) return fn.parameters;
  if (fn.vars.length === 0 && !fn.children.some(isDeclaration)) return [];
  const hoisted = hoistedFromBlocks(source, fn);
  // A function at the top has its own value, which only `arguments` or a default could miss.
  const isSeen = (name: string): boolean =>
    fn.children.some((child) => child.role === "declaration" && child.binding === name) &&
    !canCopyParameters(source, fn);
  return fn.parameters.filter(
    (name) => fn.vars.includes(name) || hoisted.includes(name) || isSeen(name),
  );
}

/**
 * A default value may close over the parameters. In sloppy code `arguments` follows them, also
 * inside an `eval`, and `eval` does not see those of `({ a }) =>` as its own.
 */
export function canCopyParameters(source: Source, fn: Fn): boolean {
  if (fn.children.some((child) => child.node.start < fn.node.body.start)) return false;
  if (hasSloppyEval(source, fn, /\b(?:var|function|arguments)\b/)) return false;
  return !isSloppy(source) || !mentions(source, "arguments", fn.node.body);
}

/** `var arguments` starts as the real arguments, which an arrow has none of. */
export const redeclaresArguments = (source: Source, fn: Fn): boolean =>
  fn.node.type !== "ArrowFunctionExpression" &&
  (fn.vars.includes("arguments") || hoistedFromBlocks(source, fn).includes("arguments"));

/** The body is right only in the function's own scope. Under ES5 an arrow may not say `arguments`. */
export const needsOwnScope = (source: Source, fn: Fn): boolean =>
  redeclaresArguments(source, fn) ||
  (source.file.es5 === true && mentions(source, "arguments", fn.node.body));

export const statementsOf = ({ node }: Fn): Node[] =>
  node.body.type === "BlockStatement" ? node.body.body : [];

/** Whether the body cannot move into a `try`. Earlier layers may come off, so they do not help. */
export function clashesInBlock(source: Source, fn: Fn): boolean {
  const statements = statementsOf(fn);
  const count = statements.length > 0 ? prologueLength(fn, fn.node.body as Block) : 0;
  const before = statements.slice(0, count);
  const inside = userStatements(fn).filter((statement) => !before.includes(statement));
  const functions = declaredNames(
    inside.map(withoutLabels).filter(({ type }) => type === "FunctionDeclaration"),
  );
  if (functions.length > 0) {
    if (hasSloppyEval(source, fn)) return true;
    if (source.file.es5 && source.isTyped(fn.node)) return true;
    // At the top of a function, unlike in a block, `function f` may repeat, or be a `var f` too.
    const shared = [...fn.vars, ...hoistedFromBlocks(source, fn)];
    if (!canCopyParameters(source, fn)) shared.push(...fn.parameters);
    const isRepeated = (name: string, index: number): boolean => functions.indexOf(name) < index;
    if (functions.some((name, index) => shared.includes(name) || isRepeated(name, index))) {
      return true;
    }
  }
  // super(() => later); const later = …
  return (
    before.length > 0 &&
    declaredNames(inside).some((name) => before.some((it) => mentions(source, name, it)))
  );
}

/** `function f(a) { let a; }` does not run as it is. It would in a wrapper, which could not come off. */
export function declaresTwice(fn: Fn): boolean {
  if (fn.parameters.length === 0 || fn.node.body.type !== "BlockStatement") return false;
  const lexical = userStatements(fn).filter((it) =>
    it.type === "VariableDeclaration"
      ? it.kind !== "var"
      : it.type === "ClassDeclaration" || it.type === "TSEnumDeclaration",
  );
  return fn.layers.length === 0 && declaredNames(lexical).some((it) => fn.parameters.includes(it));
}
