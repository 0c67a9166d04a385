import {
  boundNames,
  type Call,
  calleeName,
  contains,
  type FunctionNode,
  type Node,
  type NodeOf,
  type Span,
} from "../syntax/ast.ts";
import type { Fn, Barrier } from "./fn.ts";
import { recordedValue } from "../forms/in-place.ts";
import { asRuntimeCall, runtimeMethod } from "../forms/read-call.ts";
import { nameFunction } from "./naming.ts";
import { childKeys } from "../syntax/oxc/index.ts";
import { MAX_DEPTH, tooDeep } from "../syntax/parse.ts";
import { isHookCall } from "./react.ts";
import type { Source } from "../syntax/source.ts";
import { readLayers } from "./read-layers.ts";
import type { Votes } from "../syntax/style.ts";
import {
  barrierOfArguments,
  type BarrierUse,
  isKey,
  isLength,
  isWorklet,
  makesText,
  mayJoinText,
  stringified,
} from "./barriers.ts";
import { isPlain } from "./flow/bindings.ts";

/** One pass over a file's tree. The commonest nodes come first, and name their own children. */
export class Walk {
  readonly functions: Fn[] = [];
  readonly verbatim: Span[] = [];
  /** Types that hold nothing of interest, in order. */
  readonly types: Node[] = [];
  readonly strays: Node[] = [];
  readonly barrierUses: BarrierUse[] = [];
  readonly votes: Votes = { doubleQuotes: 0, semicolons: 0 };
  readonly #source: Source;
  readonly #runtime: string | undefined;
  readonly #mayHaveLayers: boolean;
  readonly #path: Node[] = [];
  #fn: Fn | undefined;
  #barrier: Barrier | undefined;
  #nextBacktick = -1;

  constructor(source: Source, runtime: string | undefined) {
    this.#source = source;
    this.#runtime = runtime;
    this.#barrier = isWorklet(source.program) ? "worklet" : undefined;
    this.#mayHaveLayers = runtime !== undefined || source.text.includes("fnwrap:");
  }

  visit(node: Node): void {
    const fn = this.#fn;
    switch (node.type) {
      case "Identifier":
        if (node.decorators?.length) break;
        if (node.typeAnnotation) this.#type(node.typeAnnotation);
        return;
      case "MemberExpression":
        return this.#pair(node, node.object, node.computed ? node.property : null);
      case "CallExpression":
        return this.#call(node);
      case "Literal":
        return this.#literal(node);
      case "ArrowFunctionExpression":
      case "FunctionDeclaration":
      case "FunctionExpression":
        return this.#function(node as FunctionNode);
      case "VariableDeclarator":
        return this.#pair(node, node.id, node.init);
      case "VariableDeclaration":
        if (!this.#parent().type.startsWith("For")) this.#voteOnSemicolon(node);
        if (fn) addVariables(fn, node);
        return this.#within(node, node.declarations);
      case "BlockStatement":
        return this.#within(node, fn?.layers.length ? withoutLeads(fn, node.body) : node.body);
      case "ReturnStatement":
        this.#voteOnSemicolon(node);
        if (fn && node.argument) addResult(fn, node.argument);
        else if (fn) fn.bareReturns++;
        return this.#pair(node, node.argument && asWritten(fn, node.argument), null);
      case "ExpressionStatement":
        this.#voteOnSemicolon(node);
        return this.#pair(node, node.expression, null);
      case "Property":
        return this.#pair(node, node.key, node.value);
      case "ThisExpression":
        return;
      case "BinaryExpression":
        if (node.operator === "+" && mayJoinText(node.left, node.right))
          this.#useAll([node.left, node.right], "as-text");
        return this.#pair(node, node.left, node.right);
      case "ImportDeclaration":
        this.#voteOnSemicolon(node);
        return this.#pair(node, node.source, null);
      case "TSTypeAnnotation":
      case "TSTypeAliasDeclaration":
      case "TSInterfaceDeclaration":
      case "TSDeclareFunction":
      case "TSTypeParameterDeclaration":
      case "TSTypeParameterInstantiation":
        return this.#type(node);
      case "TemplateElement":
        if (node.value.raw.includes("\n")) this.verbatim.push(node);
        return;
      case "NewExpression":
        if (makesText(node.callee)) this.#useAll(node.arguments, "as-text");
        break;
      case "AssignmentExpression":
        if (node.operator === "+=") this.#use(node.right, "as-text");
        this.#assigned(node.left);
        break;
      case "ForInStatement":
      case "ForOfStatement":
        this.#assigned(node.left);
        break;
      case "UpdateExpression":
        this.#assigned(node.argument);
        break;
      case "TemplateLiteral": {
        const parent = this.#parent();
        if (parent.type !== "TaggedTemplateExpression" || calleeName(parent.tag) === "raw")
          this.#useAll(node.expressions, "as-text");
        break;
      }
      case "Decorator":
        return this.#behindBarrier("decorator-argument", node, [node.expression]);
      case "JSXElement":
      case "JSXFragment":
        if (fn) fn.hasJsx = true;
        break;
    }
    this.#children(node);
  }

  #children(node: Node): void {
    this.#enter(node);
    const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
    const keys = childKeys(node.type);
    for (let index = 0; index < keys.length; index++) {
      const child = fields[keys[index]];
      if (Array.isArray(child)) this.#all(child);
      else if (child) this.visit(child);
    }
    this.#path.pop();
  }

  /** By index: most of a run is over before the compiler would optimise an iterator away. */
  #all(nodes: readonly (Node | null)[]): void {
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (node) this.visit(node);
    }
  }

  #pair(parent: Node, first: Node | null, second: Node | null): void {
    this.#enter(parent);
    if (first) this.visit(first);
    if (second) this.visit(second);
    this.#path.pop();
  }

  /** Of a type, only the lines of a template in a function's body matter. */
  #type(node: Node): void {
    if (this.#fn && this.#hasBacktick(node)) this.#children(node);
    else this.types.push(node);
  }

  #parent(): Node {
    return this.#path[this.#path.length - 1];
  }

  #enter(node: Node): void {
    if (this.#path.push(node) > MAX_DEPTH) throw tooDeep(this.#source.file.path);
  }

  #within(parent: Node, nodes: readonly Node[]): void {
    this.#enter(parent);
    this.#all(nodes);
    this.#path.pop();
  }

  #behindBarrier(barrier: Barrier | undefined, parent: Node, nodes: readonly Node[]): void {
    const outer = this.#barrier;
    this.#barrier = barrier ?? outer;
    this.#within(parent, nodes);
    this.#barrier = outer;
  }

  #function(node: FunctionNode): void {
    const parent = this.#fn;
    const parameters: string[] = [];
    node.params.forEach((parameter) => boundNames(parameter, parameters));
    // prettier-ignore
    const {
      name, plainName, owner, anonymous, reach, binding, className, role, holder, isTest, isComponent, outerHolder,
    } = nameFunction(this.#source, node, this.#path, parent);
    // prettier-ignore
    const fn: Fn = {
      name, plainName, owner, anonymous, reach, binding, className, role, holder, isTest, isComponent, outerHolder,
      node, parent, children: [], index: this.functions.length, parameters,
      results: [], bareReturns: 0, variables: [], vars: [], reassigned: [],
      callsHook: false, hasJsx: false, barrier: this.#barrier ?? (isWorklet(node.body) ? "worklet" : undefined),
      layers: [], marker: undefined, recurCalls: [],
    };
    if (isKey(node, holder)) fn.barrier ??= "as-text";
    this.functions.push(fn);
    parent?.children.push(fn);
    if (this.#mayHaveLayers) readLayers(this.#source, this.#runtime, fn);
    if (node.body.type !== "BlockStatement") addResult(fn, node.body);

    this.#fn = fn;
    this.#behindBarrier("in-signature", node, node.params);
    if (node.returnType && !this.#hasBacktick(node.returnType)) this.types.push(node.returnType);
    this.#pair(node, node.body, null);
    this.#fn = parent;
  }

  #call(call: Call): void {
    const fn = this.#fn;
    const method = this.#runtime && runtimeMethod(call, this.#runtime);
    if (method) {
      const layer = fn?.layers.find((candidate) => candidate.call?.node === call);
      if (layer) return layer.closure && this.#pair(layer.closure, layer.inner!, null);
      if (/^recur(?:Generic)?$/.test(method) && call.arguments.length === 1)
        fn?.recurCalls.push(call);
      else if (asRuntimeCall(call, this.#runtime)) this.strays.push(call);
    }
    const name = calleeName(call.callee);
    if (fn && name?.startsWith("use") && isHookCall(this.#source, call, name)) fn.callsHook = true;
    this.#use(stringified(call, name), "as-text");
    // What a hoisted factory calls runs above the imports as well.
    if (this.#barrier === "mock-factory") this.#use(call.callee, "mock-factory");
    const barrier = barrierOfArguments(this.#source, call, name);
    if (barrier && barrier !== "export-getter") this.#useAll(call.arguments, barrier);
    this.#pair(call, call.callee, call.typeArguments ?? null);
    this.#behindBarrier(barrier === "as-text" ? undefined : barrier, call, call.arguments);
  }

  #use(value: Node | undefined, barrier: Barrier): void {
    if (value && !isPlain(value) && !isLength(value)) this.barrierUses.push({ value, barrier });
  }

  #useAll(values: readonly Node[], barrier: Barrier): void {
    for (const value of values) this.#use(value, barrier);
  }

  #literal(node: Node & { value: unknown; raw: string | null }): void {
    if (typeof node.value !== "string") return;
    if (node.raw!.includes("\n")) this.verbatim.push(node);
    if (this.#parent().type === "JSXAttribute") return;
    this.votes.doubleQuotes += node.raw![0] === '"' ? 1 : -1;
  }

  #voteOnSemicolon(statement: Node): void {
    const end = this.#source.statementEnd(statement);
    this.votes.semicolons += this.#source.text[end - 1] === ";" ? 1 : -1;
  }

  #assigned(target: Node): void {
    if (!this.#fn || target.type === "MemberExpression") return;
    for (const name of boundNames(target)) {
      let fn: Fn | undefined = this.#fn;
      while (fn && !fn.parameters.includes(name)) fn = fn.parent;
      if (fn && !fn.reassigned.includes(name)) fn.reassigned.push(name);
    }
  }

  #hasBacktick({ start, end }: Span): boolean {
    if (this.#nextBacktick < start)
      this.#nextBacktick = this.#source.text.indexOf("`", start) >>> 0;
    return this.#nextBacktick < end;
  }
}

/** A function that is returned keeps its holder, and so its name, when a layer records the result. */
const asWritten = (fn: Fn | undefined, result: Node): Node =>
  fn?.layers.length ? recordedValue(fn.layers, result) : result;

function withoutLeads({ layers }: Fn, statements: Node[]): Node[] {
  if (layers.every(({ span }) => !span)) return statements;
  return statements.filter(
    ({ start }) => !layers.some(({ span }) => span && contains(span, start)),
  );
}

function addVariables(fn: Fn, { kind, declarations }: NodeOf<"VariableDeclaration">): void {
  declarations.forEach(({ id }) => {
    boundNames(id, fn.variables);
    if (kind === "var") boundNames(id, fn.vars);
  });
}

/** Looks through our closures to what the user's code returns. */
function addResult(fn: Fn, value: Node): void {
  const layer = fn.layers.find(({ whole }) => whole === value);
  if (!layer) fn.results.push(value);
  else if (layer.inner!.type !== "BlockStatement") addResult(fn, layer.inner!);
}
