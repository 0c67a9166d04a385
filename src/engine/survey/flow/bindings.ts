// A file's variables, all that is written to them or to a property, and its calls.
import {
  boundNames,
  type Call,
  calleeName,
  children,
  dottedName,
  firstFrom,
  type FunctionNode,
  type Node,
  type NodeOf,
  type Span,
  valueOf,
} from "../../syntax/ast.ts";

/** A key that only the running program knows. */
export const ANY = Symbol("any");
/** What `for…of` or a spread takes out. */
export const ITEM = Symbol("item");
/** A number stands for `...rest`: the list of the items from that index on. */
export type Key = string | number | typeof ANY | typeof ITEM;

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

export function keyOf(key: Node, computed: boolean): Key {
  if (key.type === "Literal") return String(key.value);
  return !computed && "name" in key ? String(key.name) : ANY;
}

export const methodOf = ({ callee }: Invocation): string | undefined =>
  valueOf(callee).type === "MemberExpression" ? calleeName(callee) : undefined;

/** Whether its syntax shows that it is no function, and holds none. */
export const isPlain = ({ type }: Node): boolean =>
  type === "Literal" ||
  type === "TemplateLiteral" ||
  type === "BinaryExpression" ||
  type === "UnaryExpression";

const PRIMITIVE = /^TS(?:String|Number|Boolean|BigInt)Keyword$/;

const NO_KEYS: readonly Key[] = [];

const placeOf = ({ type }: Node, index: number): Key =>
  type === "RestElement" ? index : `${index}`;
const from = (node: Node, ...keys: Key[]): Origin => ({ node, isArguments: false, keys });
const step = (origin: Origin, key: Key): Origin => ({
  node: origin.node,
  isArguments: origin.isArguments,
  keys: origin.keys.concat(key),
});

export class Bindings {
  /** Those that may hand over a function. */
  readonly calls: Invocation[] = [];
  readonly stores: { target: Member; origin: Origin }[] = [];
  /** In the order of their starts. */
  readonly #scopes: Scope[] = [];
  readonly #writes: { target: Node; origin: Origin }[] = [];
  readonly #counts = new Map<string | undefined, number>();
  #block: Scope;
  #function: Scope;

  constructor(program: Node) {
    this.#scopes.push({ start: -1, end: Infinity, parent: undefined, variables: undefined });
    this.#block = this.#function = this.#scopes[0];
    this.#visit(program, undefined);
    // Last, since a variable may be declared below its use.
    this.#writes.forEach(({ target, origin }) => this.#write(target, origin));
    this.calls.forEach(({ callee }) => {
      const name = calleeName(callee);
      this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
    });
  }

  /** How many of `calls` have a callee of the same name. */
  callsLike({ callee }: Invocation): number {
    return this.#counts.get(calleeName(callee)) ?? 0;
  }

  /** The variable that a name means at a position. One that is not declared is a global. */
  variable(name: string, position: number): Variable {
    let scope = this.#scopes[firstFrom(this.#scopes, position + 1, ({ start }) => start) - 1];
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
      case "Literal":
      case "TSTypeAnnotation":
      case "TSTypeAliasDeclaration":
      case "TSInterfaceDeclaration":
      case "TSDeclareFunction":
      case "TSTypeParameterInstantiation":
      case "ImportDeclaration":
        return;
      case "MemberExpression":
        if (node.computed) break;
        return this.#visit(node.object, undefined);
      case "ReturnStatement":
        return node.argument ? this.#visit(node.argument, undefined) : undefined;
      case "ExpressionStatement":
        return this.#visit(node.expression, undefined);
      case "CallExpression":
      case "NewExpression":
        if (!node.arguments.every(isPlain)) this.calls.push(node);
        this.#visit(node.callee, undefined);
        return node.arguments.forEach((argument) => this.#visit(argument, undefined));
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return this.#visitFunction(node as FunctionNode, self);
      case "ClassDeclaration":
      case "ClassExpression":
        return this.#visitClass(node);
      case "ObjectExpression":
        for (const member of node.properties) {
          if (member.type === "Property" && member.computed) this.#visit(member.key, undefined);
          this.#visit(member.type === "Property" ? member.value : member, from(node));
        }
        return;
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) {
          const scope = node.kind === "var" ? this.#function : this.#block;
          for (const name of boundNames(id)) declare(scope, name);
          if (init) this.#writes.push({ target: id, origin: from(init) });
        }
        break;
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
    children(node).forEach((child) => this.#visit(child, undefined));
    this.#block = outer;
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
    const parameters = node.params.filter((parameter) => dottedName(parameter) !== "this");
    parameters.forEach((parameter, index) => {
      boundNames(parameter).forEach((name) => declare(scope, name));
      this.#writes.push({ target: parameter, origin: step(given, placeOf(parameter, index)) });
      this.#visit(parameter, undefined);
    });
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
      const isStatic = member.type === "StaticBlock" || member.static;
      const self = isStatic ? from(node) : from(node, "prototype");
      declare(this.#open(member), "this").origins.push(self);
      for (const child of children(member)) this.#visit(child, self);
      this.#block = scope;
    }
    this.#block = outer;
  }

  #open({ start, end }: Span): Scope {
    this.#scopes.push((this.#block = { start, end, parent: this.#block, variables: undefined }));
    return this.#block;
  }

  #write(pattern: Node, origin: Origin): void {
    const target = valueOf(pattern);
    switch (target.type) {
      case "Identifier":
        if (PRIMITIVE.test(target.typeAnnotation?.typeAnnotation.type ?? "")) return;
        return void this.variable(target.name, target.start).origins.push(origin);
      case "MemberExpression":
        return void this.stores.push({ target, origin });
      case "AssignmentPattern":
        this.#write(target.left, from(target.right));
        return this.#write(target.left, origin);
      case "TSParameterProperty":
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

function declare(scope: Scope, name: string, variable?: Variable): Variable {
  const variables = (scope.variables ??= new Map<string, Variable>());
  const known = variables.get(name);
  if (known) return known;
  const origins: Origin[] = [];
  variables.set(name, (variable ??= { scopeStart: scope.start, origins }));
  return variable;
}
