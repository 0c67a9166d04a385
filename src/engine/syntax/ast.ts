import type * as Oxc from "oxc-parser";
import { childKeys } from "./oxc/index.ts";

export type Node = Oxc.Node;
export type NodeOf<Type extends string, Among = Node> = Among extends { type: infer Actual }
  ? Type extends Actual
    ? Among
    : never
  : never;
export type FunctionNode = (Oxc.Function | Oxc.ArrowFunctionExpression) & { body: Node };
export type Block = Oxc.BlockStatement;
export type Call = Oxc.CallExpression;
export type Arrow = Oxc.ArrowFunctionExpression;
export type Comment = Oxc.Comment;

export type Fields = Record<string, Node | (Node | null)[] | null | undefined>;

export interface Span {
  start: number;
  end: number;
}

export const contains = (outer: Span, position: number): boolean =>
  outer.start <= position && position < outer.end;

/** The index of the first item whose position is `position` or later. */
export function firstFrom<Item>(
  items: readonly Item[],
  position: number,
  positionOf: (item: Item) => number,
): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (positionOf(items[middle]) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `firstFrom` for numbers, without a call at each step. */
export function firstAtLeast(sorted: readonly number[], value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function children(node: Node): Node[] {
  const fields = node as unknown as Fields;
  const found: Node[] = [];
  const keys = childKeys(node.type);
  for (let index = 0; index < keys.length; index++) {
    const field = fields[keys[index]];
    if (!field) continue;
    if (!Array.isArray(field)) found.push(field);
    else for (let at = 0; at < field.length; at++) if (field[at]) found.push(field[at]!);
  }
  return found;
}

/** In `@sealed export class A {}` the statement starts at `export`. */
function startWithDecorators(statement: Node): number {
  const declaration = "declaration" in statement ? statement.declaration : undefined;
  const [first] = declaration?.type === "ClassDeclaration" ? declaration.decorators : [];
  return Math.min(statement.start, first?.start ?? Infinity);
}

function lastChildAt(node: Node, position: number): Node | undefined {
  const keys = childKeys(node.type);
  for (let index = keys.length - 1; index >= 0; index--) {
    const field = (node as unknown as Fields)[keys[index]];
    if (!Array.isArray(field)) {
      if (field && reaches(field, position)) return field;
      continue;
    }
    for (let at = field.length - 1; at >= 0; at--) {
      if (field[at] && reaches(field[at]!, position)) return field[at]!;
    }
  }
  return undefined;
}

/** A class's decorators may stand before it. */
const reaches = (node: Node, position: number): boolean =>
  position < node.end && (node.start <= position || node.type === "ClassDeclaration");

function childAt(node: Node, position: number): Node | undefined {
  if (node.type !== "Program" && node.type !== "BlockStatement" && node.type !== "ClassBody") {
    return lastChildAt(node, position);
  }
  const body: readonly Node[] = node.body;
  const next = body[firstFrom(body, position + 1, ({ end }) => end)];
  return next && startWithDecorators(next) <= position ? next : undefined;
}

/** The nodes around a position, from `root` inwards. */
export function pathTo(root: Node, position: number): Node[] {
  const path: Node[] = [];
  for (let node: Node | undefined = root; node;) {
    path.push(node);
    node = childAt(node, position);
  }
  return path;
}

export function withoutParentheses(node: Node): Node {
  while (node.type === "ParenthesizedExpression") node = node.expression;
  return node;
}

/** `(x)`, `x as T`, `x satisfies T`, `<T>x`, `x!` and `x?.y` all have the value inside them. */
export function isTransparent(node: Node): node is Node & { expression: Node } {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
    case "TSNonNullExpression":
    case "ChainExpression":
      return true;
    default:
      return false;
  }
}

export function valueOf(node: Node): Node {
  while (isTransparent(node)) node = node.expression;
  return node;
}

export const isIdentifier = (node: Node | null | undefined, name: string | undefined): boolean =>
  node?.type === "Identifier" && node.name === name;

/** `a`, `a.b.c` or `this.#a` as text. */
export function dottedName(expression: Node): string | undefined {
  const node = valueOf(expression);
  if (node.type === "Identifier") return node.name;
  if (node.type === "ThisExpression") return "this";
  if (node.type !== "MemberExpression" || node.computed) return undefined;
  const object = dottedName(node.object);
  const hash = node.property.type === "PrivateIdentifier" ? "#" : "";
  return object && `${object}.${hash}${node.property.name}`;
}

/** The last name of a callee: `map` in `rows().map`. */
export function calleeName(callee: Node): string | undefined {
  switch (callee.type) {
    case "MemberExpression":
      return callee.computed ? undefined : callee.property.name;
    case "Identifier":
      return callee.name;
    default:
      return isTransparent(callee) ? calleeName(callee.expression) : undefined;
  }
}

/** The variables that a pattern binds, or that an assignment's left side writes. */
export function boundNames(pattern: Node | null, names: string[] = []): string[] {
  switch (pattern?.type) {
    case "Identifier":
      if (pattern.name !== "this") names.push(pattern.name);
      return names;
    case "ObjectPattern":
      for (const property of pattern.properties) boundNames(property, names);
      return names;
    case "ArrayPattern":
      for (const element of pattern.elements) boundNames(element, names);
      return names;
    case "Property":
      return boundNames(pattern.value, names);
    case "AssignmentPattern":
      return boundNames(pattern.left, names);
    case "RestElement":
      return boundNames(pattern.argument, names);
    case "TSParameterProperty":
      return boundNames(pattern.parameter, names);
    default:
      return pattern && isTransparent(pattern) ? boundNames(pattern.expression, names) : names;
  }
}

/** The names that these statements declare themselves, not those of blocks inside them. */
export function declaredNames(statements: readonly Node[]): string[] {
  const names: string[] = [];
  statements.map(withoutLabels).forEach((statement) => {
    if (statement.type === "VariableDeclaration") {
      statement.declarations.forEach(({ id }) => boundNames(id, names));
    } else if ("id" in statement && statement.id?.type === "Identifier") {
      names.push(statement.id.name);
    }
  });
  return names;
}

/** In sloppy code, `label: function f() {}` declares `f` as if it had no label. */
export const withoutLabels = (node: Node): Node =>
  node.type === "LabeledStatement" ? withoutLabels(node.body) : node;

export const isDirective = (node: Node): node is Oxc.Directive =>
  node.type === "ExpressionStatement" && typeof node.directive === "string";
