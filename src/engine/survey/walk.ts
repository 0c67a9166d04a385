import {
  type Call,
  contains,
  type Fields,
  type FunctionNode,
  type Node,
  type Span,
} from "../syntax/ast.ts";
import { type Barrier, type Fn, newFn } from "./fn.ts";
import { recordedValue } from "../forms/in-place.ts";
import { asRuntimeCall, runtimeMethod } from "../forms/read-call.ts";
import { nameFunction, placeFunction } from "./naming.ts";
import { childKeys } from "../syntax/oxc/index.ts";
import { MAX_DEPTH, tooDeep } from "../syntax/parse.ts";
import type { Source } from "../syntax/source.ts";
import { readLayers } from "./read-layers.ts";
import { isKey, isWorklet } from "./barriers.ts";
import type { Notes } from "./notes.ts";

/**
 * One pass over a file's tree. The commonest nodes come first, and name their own children.
 * Without `notes` it finds only the functions and their layers.
 */
export class Walk {
  readonly functions: Fn[] = [];
  readonly verbatim: Span[] = [];
  /** Types that hold nothing of interest, in order. */
  readonly types: Node[] = [];
  readonly strays: Node[] = [];
  readonly #source: Source;
  readonly #runtime: string | undefined;
  readonly #notes: Notes | undefined;
  readonly #mayHaveLayers: boolean;
  readonly #path: Node[] = [];
  #fn: Fn | undefined;
  #barrier: Barrier | undefined;
  #nextBacktick = -1;

  constructor(source: Source, runtime: string | undefined, notes: Notes | undefined) {
    this.#source = source;
    this.#runtime = runtime;
    this.#notes = notes;
    this.#barrier = isWorklet(source.program) ? "worklet" : undefined;
    this.#mayHaveLayers = runtime !== undefined || source.text.includes("fnwrap:");
  }

  visit(node: Node): void {
    switch (node.type) {
      case "Identifier":
        if (node.decorators?.length) break;
        if (node.typeAnnotation) this.#type(node.typeAnnotation);
        return;
      case "MemberExpression":
        if (isPlainName(node)) return;
        return this.#pair(node, node.object, node.computed ? node.property : null);
      case "CallExpression":
        return this.#call(node);
      case "ArrowFunctionExpression":
      case "FunctionDeclaration":
      case "FunctionExpression":
        return this.#function(node as FunctionNode);
      case "VariableDeclarator":
        return this.#pair(node, node.id, node.init);
      case "VariableDeclaration":
        this.#notes?.variables(node, this.#parent(), this.#fn);
        return this.#within(node, node.declarations);
      case "ExportNamedDeclaration":
        if (!node.declaration) break;
        return this.#pair(node, node.declaration, null);
      case "Literal":
        if (typeof node.value !== "string") return;
        if (node.raw!.includes("\n")) this.verbatim.push(node);
        return this.#notes?.string(node.raw!, this.#parent());
      case "BlockStatement":
        return this.#within(node, withoutLeads(this.#fn, node.body));
      case "ReturnStatement": {
        const fn = this.#fn;
        this.#notes?.statement(node);
        if (fn && node.argument) addResult(fn, node.argument);
        else if (fn) fn.bareReturns++;
        return this.#pair(node, node.argument && asWritten(fn, node.argument), null);
      }
      case "ExpressionStatement":
        this.#notes?.statement(node);
        return this.#pair(node, node.expression, null);
      case "Property":
        return this.#pair(node, node.key, node.value);
      case "ThisExpression":
        return;
      case "ImportDeclaration":
        this.#notes?.statement(node);
        return this.#pair(node, node.source, null);
      case "TSTypeAnnotation":
      case "TSTypeAliasDeclaration":
      case "TSInterfaceDeclaration":
      case "TSDeclareFunction":
      case "TSTypeParameterDeclaration":
      case "TSTypeParameterInstantiation":
        return this.#type(node);
      case "TSAsExpression":
        this.#pair(node, node.expression, null);
        return this.#type(node.typeAnnotation);
      case "TemplateElement":
        if (node.value.raw.includes("\n")) this.verbatim.push(node);
        return;
      case "Decorator":
        return this.#behindBarrier("decorator-argument", node, [node.expression]);
      case "Program":
        break;
      default:
        this.#notes?.other(node, this.#parent(), this.#fn);
    }
    this.#children(node);
  }

  #children(node: Node): void {
    this.#enter(node);
    const fields = node as unknown as Fields;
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

  #behindBarrier(barrier: Barrier, parent: Node, nodes: readonly Node[]): void {
    const outer = this.#barrier;
    this.#barrier = barrier;
    this.#within(parent, nodes);
    this.#barrier = outer;
  }

  #function(node: FunctionNode): void {
    const parent = this.#fn;
    const naming = this.#notes
      ? nameFunction(this.#source, node, this.#path, parent)
      : placeFunction(node, this.#path);
    const fn = newFn(node, naming, parent, this.functions.length);
    fn.barrier = this.#barrier ?? (isWorklet(node.body) ? "worklet" : undefined);
    if (isKey(node, fn.holder)) fn.barrier ??= "as-text";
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
    const barrier = this.#notes?.call(call, fn, this.#barrier);
    const { callee, typeArguments = null } = call;
    if (typeArguments || !isPlainName(callee)) this.#pair(call, callee, typeArguments);
    if (barrier) this.#behindBarrier(barrier, call, call.arguments);
    else this.#within(call, call.arguments);
  }

  #hasBacktick({ start, end }: Span): boolean {
    if (this.#nextBacktick < start) {
      const { text } = this.#source;
      const found = text.indexOf("`", start);
      this.#nextBacktick = found < 0 ? text.length : found;
    }
    return this.#nextBacktick < end;
  }
}

/** A function that is returned keeps its holder, and so its name, when a layer records the result. */
const asWritten = (fn: Fn | undefined, result: Node): Node =>
  fn?.layers.length ? recordedValue(fn.layers, result) : result;

/** `a` or `a.b`, in which there is nothing to find. */
const isPlainName = (node: Node): boolean =>
  (node.type === "MemberExpression" && !node.computed ? node.object : node).type === "Identifier";

function withoutLeads(fn: Fn | undefined, statements: Node[]): Node[] {
  if (!fn?.layers.length || fn.layers.every(({ span }) => !span)) return statements;
  return statements.filter(
    ({ start }) => !fn.layers.some(({ span }) => span && contains(span, start)),
  );
}

/** Looks through our closures to what the user's code returns. */
function addResult(fn: Fn, value: Node): void {
  const layer = fn.layers.length > 0 && fn.layers.find(({ whole }) => whole === value);
  if (!layer) fn.results.push(value);
  else if (layer.inner!.type !== "BlockStatement") addResult(fn, layer.inner!);
}
