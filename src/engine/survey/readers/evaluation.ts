// The functions that a compiler runs to work out a value. They are followed by name alone, which
// also works from one file to the next. `a` stands for reading a name, and `a()` for calling it.
import { exportName } from "../../imports/imports.ts";
import {
  boundNames,
  calleeName,
  children,
  type FunctionNode,
  type Node,
  valueOf,
} from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import type { Callees } from "./callees.ts";

/** Angular copies these into its output, and needs no value for them. */
const COPIED = new Set(["providers", "viewProviders", "animations"]);

const isFunction = (node: Node): node is FunctionNode =>
  /^(?:Arrow)?Function(?:Expression|Declaration)$/.test(node.type);

/** Any other callback may get a wrapper, and a second run must find what the first did. */
const isForwardRef = (node: Node): boolean =>
  node.type === "CallExpression" && calleeName(node.callee) === "forwardRef";

export const keyName = (member: Node): string | undefined =>
  "key" in member ? exportName(member.key) : undefined;

/** Compilers give up on a function that is more than one `return`. */
export function onlyResult({ body, async, generator }: FunctionNode): Node | undefined {
  if (async || generator || !body) return undefined;
  if (body.type !== "BlockStatement") return body;
  const [first] = body.body;
  const isAlone = body.body.length === 1 && first.type === "ReturnStatement";
  return (isAlone && first.argument) || undefined;
}

export class Evaluation {
  readonly #needs = new Map<string, string[]>();
  readonly #start: string[] = [];

  /** Takes in a file's declarations, and the arguments that its readers evaluate. */
  add({ program }: Source, callees: Callees): this {
    for (const statement of program.body) this.#declare(statement);
    if (!callees.imports(({ evaluates }) => evaluates)) return this;
    const pending: Node[] = [program];
    for (const node of pending) {
      const parts = children(node);
      // The first part is the callee.
      if (callees.readerAt(node)?.evaluates)
        for (const part of parts.slice(1)) mentions(part, this.#start);
      for (const part of parts) pending.push(part);
    }
    return this;
  }

  /** The names that are called. `load` may add the files that declare a name. */
  called(load?: (name: string) => void): Set<string> {
    const reached = new Set(this.#start);
    for (const use of reached) {
      load?.(use.replace("()", ""));
      for (const next of this.#needs.get(use) ?? []) reached.add(next);
    }
    return new Set([...reached].flatMap((use) => (use.endsWith("()") ? use.slice(0, -2) : [])));
  }

  #declare(node: Node): void {
    switch (node.type) {
      case "ExportDefaultDeclaration":
        if (!("id" in node.declaration && node.declaration.id))
          return this.#define("default", node.declaration);
        this.#alias("default", node.declaration.id.name);
        return this.#declare(node.declaration);
      case "ImportDefaultSpecifier":
        return this.#alias(node.local.name, "default");
      case "ImportSpecifier":
        return this.#alias(node.local.name, exportName(node.imported));
      case "ExportSpecifier":
        return this.#alias(exportName(node.exported), exportName(node.local));
      case "FunctionDeclaration":
      case "ClassDeclaration":
        return this.#define(node.id?.name, node);
      case "VariableDeclarator":
        if (node.init) for (const name of boundNames(node.id)) this.#define(name, node.init);
        return;
      case "ImportDeclaration":
      case "ExportNamedDeclaration":
      case "VariableDeclaration":
        return children(node).forEach((child) => this.#declare(child));
    }
  }

  #define(name: string | undefined, expression: Node): void {
    const value = valueOf(expression);
    if (name === undefined) return;
    if (isFunction(value)) {
      const result = onlyResult(value);
      if (result) for (const it of [result, ...value.params]) mentions(it, this.#of(`${name}()`));
    } else if (value.type === "ClassDeclaration" || value.type === "ClassExpression") {
      for (const member of value.body.body)
        if ("value" in member && member.static && member.value)
          this.#define(keyName(member), member.value);
    } else {
      mentions(value, this.#of(name));
      const other = calleeName(value);
      if (other) this.#alias(name, other);
      if (value.type !== "ObjectExpression") return;
      for (const member of value.properties) {
        const inner = member.type === "Property" && valueOf(member.value);
        if (inner && isFunction(inner)) this.#define(keyName(member), inner);
        else if (inner && inner.type === "Identifier")
          this.#of(`${keyName(member)}()`).push(`${inner.name}()`);
      }
    }
  }

  #alias(name: string, other: string): void {
    this.#of(name).push(other);
    this.#of(`${name}()`).push(`${other}()`);
  }

  #of(use: string): string[] {
    if (!this.#needs.has(use)) this.#needs.set(use, []);
    return this.#needs.get(use)!;
  }
}

/** Adds what the value of an expression depends on. */
function mentions(expression: Node, uses: string[]): void {
  const pending = [expression];
  for (const node of pending) {
    if (isFunction(node) || node.type === "NewExpression") continue;
    if (node.type === "Identifier") uses.push(node.name);
    if (node.type === "Property" && !node.computed) {
      if (!COPIED.has(keyName(node)!)) pending.push(node.value);
      continue;
    }
    // An argument may be called in turn, as the one of `forwardRef(() => Cart)` is.
    for (const part of node.type === "CallExpression" ? [node.callee, ...node.arguments] : []) {
      const [name, value] = [calleeName(part), valueOf(part)];
      if (name) uses.push(`${name}()`);
      const result = isForwardRef(node) && isFunction(value) && onlyResult(value);
      if (result) pending.push(result);
    }
    for (const child of children(node)) pending.push(child);
  }
}
