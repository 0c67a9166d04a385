// A file's variables, all that is written to them or to a property, and its calls.
import {
  boundNames,
  type Call,
  calleeName,
  children,
  firstAtLeast,
  type FunctionNode,
  isIdentifier,
  type Node,
  type NodeOf,
  type Span,
  valueOf,
} from "../../syntax/ast.ts";
import { ITEM, type Key, keyOf } from "./keys.ts";

export type Invocation = Call | NodeOf<"NewExpression">;
export type Member = NodeOf<"MemberExpression">;

/** The value of `node`, or the arguments that this function is given. Then `keys` are read. */
export interface Origin {
  node: Node;
  isArguments: boolean;
  keys: readonly Key[];
}

export interface Variable {
  scopeStart: number;
  /** All that is written to it. */
  origins: Origin[];
}

interface Scope extends Span {
  parent: Scope | undefined;
  variables: Map<string, Variable> | undefined;
}

export const methodOf = ({ callee }: Invocation): string | undefined =>
  callee.type === "MemberExpression" || valueOf(callee).type === "MemberExpression"
    ? calleeName(callee)
    : undefined;

/** Whether its syntax shows that it is no function, and holds none. */
export const isPlain = ({ type }: Node): boolean =>
  type === "Literal" ||
  type === "TemplateLiteral" ||
  type === "BinaryExpression" ||
  type === "UnaryExpression";

const PRIMITIVE = /^TS(?:String|Number|Boolean|BigInt)Keyword$/;

const isPrimitive = ({ typeAnnotation }: NodeOf<"Identifier">): boolean =>
  !!typeAnnotation && PRIMITIVE.test(typeAnnotation.typeAnnotation.type);

const NO_KEYS: readonly Key[] = [];

const placeOf = ({ type }: Node, index: number): Key =>
  type === "RestElement" ? index : `${index}`;
const from = (node: Node, key?: Key): Origin => ({
  node,
  isArguments: false,
  keys: key === undefined ? NO_KEYS : [key],
});
const step = (origin: Origin, key: Key): Origin => ({
  node: origin.node,
  isArguments: origin.isArguments,
  keys: origin.keys.length === 0 ? [key] : [...origin.keys, key],
});

export class Bindings {
  /** Those that may hand over a function. */
  readonly calls: Invocation[] = [];
  readonly stores: { target: Member; origin: Origin }[] = [];
  /** The properties that a literal or a class has. */
  readonly keys = new Set<Key>(["prototype", "constructor"]);
  /** In the order of their starts. */
  readonly #scopes: Scope[] = [];
  readonly #starts: number[] = [-1];
  readonly #writes: { target: Node; origin: Origin }[] = [];
  #counts: Map<string | undefined, number> | undefined;
  #block: Scope;
  #function: Scope;

  constructor(program: Node) {
    this.#scopes.push({ start: -1, end: program.end, parent: undefined, variables: undefined });
    this.#block = this.#function = this.#scopes[0];
    this.#visit(program, undefined);
    // Last, since a variable may be declared below its use.
    this.#writes.forEach(({ target, origin }) => this.#write(target, origin));
  }

  /** How many of `calls` have a callee of the same name. */
  callsLike({ callee }: Invocation): number {
    return (this.#counts ??= countByName(this.calls)).get(calleeName(callee)) ?? 0;
  }

  /** The variable that a name means at a position. One that is not declared is a global. */
  variable(name: string, position: number): Variable {
    let scope = this.#scopes[firstAtLeast(this.#starts, position + 1) - 1];
    while (scope.parent && !(position < scope.end && scope.variables?.has(name))) {
      scope = scope.parent;
    }
    return declare(scope, name);
  }

  /** `self` is what `this` means in `node`, if that is a function. */
  #visit(node: Node, self: Origin | undefined): void {
    const outer = this.#block;
    switch (node.type) {
      case "Identifier":
        return;
      case "MemberExpression":
        if (node.computed) break;
        return this.#visit(node.object, undefined);
      case "CallExpression":
      case "NewExpression":
        if (!node.arguments.every(isPlain)) this.calls.push(node);
        this.#visit(node.callee, undefined);
        return this.#visitAll(node.arguments);
      case "ArrowFunctionExpression":
      case "FunctionDeclaration":
      case "FunctionExpression":
        return this.#visitFunction(node as FunctionNode, self);
      case "Literal":
      case "TSTypeAnnotation":
      case "TSTypeAliasDeclaration":
      case "TSInterfaceDeclaration":
      case "TSDeclareFunction":
      case "TSTypeParameterInstantiation":
      case "ImportDeclaration":
        return;
      case "ReturnStatement":
        return node.argument ? this.#visit(node.argument, undefined) : undefined;
      case "ExpressionStatement":
      case "TSAsExpression":
        return this.#visit(node.expression, undefined);
      case "ExportNamedDeclaration":
        return node.declaration ? this.#visit(node.declaration, undefined) : undefined;
      case "ClassDeclaration":
      case "ClassExpression":
        return this.#visitClass(node);
      case "ObjectExpression":
        for (const member of node.properties) {
          if (member.type === "Property") this.keys.add(keyOf(member.key, member.computed));
          if (member.type === "Property" && member.computed) this.#visit(member.key, undefined);
          this.#visit(member.type === "Property" ? member.value : member, from(node));
        }
        return;
      case "VariableDeclaration":
        return this.#visitVariables(node);
      case "AssignmentExpression":
        if (/^(?:\|\||&&|\?\?)?=$/.test(node.operator))
          this.#writes.push({ target: node.left, origin: from(node.right) });
        if (node.left.type !== "MemberExpression") break;
        this.#visit(node.left, undefined);
        return this.#visit(node.right, from(node.left.object));
      case "ForOfStatement": {
        const { left } = node;
        const target = left.type === "VariableDeclaration" ? left.declarations[0].id : left;
        this.#writes.push({ target, origin: from(node.right, ITEM) });
        this.#open(node);
        break;
      }
      case "CatchClause":
        this.#open(node);
        for (const name of boundNames(node.param)) declare(this.#block, name);
        break;
      case "BlockStatement":
      case "ForStatement":
      case "ForInStatement":
      case "SwitchStatement":
      case "TSModuleBlock":
        this.#open(node);
        break;
    }
    this.#visitAll(node.type === "BlockStatement" ? node.body : children(node));
    this.#block = outer;
  }

  #visitAll(nodes: readonly Node[]): void {
    for (let index = 0; index < nodes.length; index++) this.#visit(nodes[index], undefined);
  }

  #visitVariables({ kind, declarations }: NodeOf<"VariableDeclaration">): void {
    declarations.forEach(({ id, init }) => {
      this.#bind(kind === "var" ? this.#function : this.#block, id, init && from(init));
      if (init) this.#visit(init, undefined);
    });
  }

  #bind(scope: Scope, pattern: Node, origin: Origin | null): void {
    if (pattern.type === "Identifier") {
      const variable = declare(scope, pattern.name);
      if (origin && !isPrimitive(pattern)) variable.origins.push(origin);
      return;
    }
    for (const name of boundNames(pattern)) declare(scope, name);
    if (origin) this.#writes.push({ target: pattern, origin });
    this.#visit(pattern, undefined);
  }

  #visitFunction(node: FunctionNode, self: Origin | undefined): void {
    const block = this.#block;
    const around = this.#function;
    const scope = (this.#function = this.#open(node));
    if (node.id) {
      // Sloppy code can call a function from outside its block.
      const isDeclaration = node.type === "FunctionDeclaration";
      const variable = declare(isDeclaration ? block : scope, node.id.name);
      variable.origins.push(from(node));
      if (isDeclaration) declare(around, node.id.name, variable);
    }
    const given: Origin = { node, isArguments: true, keys: NO_KEYS };
    if (node.type !== "ArrowFunctionExpression") {
      declare(scope, "this").origins.push(self ?? from(node, "prototype"));
      declare(scope, "arguments").origins.push(given);
    }
    const { params } = node;
    const first = params.length > 0 && isIdentifier(params[0], "this") ? 1 : 0;
    for (let at = first; at < params.length; at++) {
      this.#bind(scope, params[at], step(given, placeOf(params[at], at - first)));
    }
    if (node.body) this.#visit(node.body, undefined);
    this.#block = block;
    this.#function = around;
  }

  #visitClass(node: NodeOf<"ClassDeclaration" | "ClassExpression">): void {
    const outer = this.#block;
    const scope = this.#open(node);
    if (node.id)
      declare(node.type === "ClassDeclaration" ? outer : scope, node.id.name).origins.push(
        from(node),
      );
    if (node.superClass) this.#visit(node.superClass, undefined);
    for (const member of node.body.body) {
      if ("key" in member) this.keys.add(keyOf(member.key, member.computed));
      const isStatic = member.type === "StaticBlock" || member.static;
      const self = isStatic ? from(node) : from(node, "prototype");
      declare(this.#open(member), "this").origins.push(self);
      for (const child of children(member)) this.#visit(child, self);
      this.#block = scope;
    }
    this.#block = outer;
  }

  #open({ start, end }: Span): Scope {
    this.#starts.push(start);
    this.#scopes.push((this.#block = { start, end, parent: this.#block, variables: undefined }));
    return this.#block;
  }

  #write(pattern: Node, origin: Origin): void {
    const target = valueOf(pattern);
    switch (target.type) {
      case "Identifier":
        if (isPrimitive(target)) return;
        return void this.variable(target.name, target.start).origins.push(origin);
      case "MemberExpression":
        return void this.stores.push({ target, origin });
      case "AssignmentPattern":
        this.#write(target.left, from(target.right));
        return this.#write(target.left, origin);
      case "TSParameterProperty":
        this.keys.add(boundNames(target)[0]);
        return this.#write(target.parameter, origin);
      case "RestElement":
        return this.#write(target.argument, origin);
      case "ArrayPattern":
        return target.elements.forEach((element, index) => {
          if (element) this.#write(element, step(origin, placeOf(element, index)));
        });
      case "ObjectPattern":
        for (const it of target.properties) {
          if (it.type === "RestElement") this.#write(it.argument, origin);
          else this.#write(it.value, step(origin, keyOf(it.key, it.computed)));
        }
    }
  }
}

function countByName(calls: readonly Invocation[]): Map<string | undefined, number> {
  const counts = new Map<string | undefined, number>();
  calls.forEach(({ callee }) => {
    const name = calleeName(callee);
    counts.set(name, (counts.get(name) ?? 0) + 1);
  });
  return counts;
}

function declare(scope: Scope, name: string, variable?: Variable): Variable {
  const variables = (scope.variables ??= new Map<string, Variable>());
  const known = variables.get(name);
  if (known) return known;
  const origins: Origin[] = [];
  variables.set(name, (variable ??= { scopeStart: scope.start, origins }));
  return variable;
}
