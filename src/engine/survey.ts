import {
  boundNames,
  type Call,
  calleeName,
  contains,
  type FunctionNode,
  type Node,
  type Span,
} from "./ast.ts";
import type { Fn, Zone } from "./fn.ts";
import { asRuntimeCall, runtimeMethod } from "./forms/runtime-call.ts";
import { identify } from "./identity.ts";
import { findRuntimeImport, type RuntimeImport } from "./imports.ts";
import { childKeys, isStackOverflow } from "./oxc.ts";
import { MAX_DEPTH, tooDeep } from "./parse.ts";
import { isHookCall } from "./react.ts";
import type { Source } from "./source.ts";
import { readStack } from "./stack.ts";
import { type Style, styleOf, type Votes } from "./style.ts";
import {
  isText,
  isWorklet,
  markZones,
  stringified,
  zoneOfArguments,
  type ZoneUse,
} from "./zones.ts";

/** All that one walk learns about a file. */
export interface Survey {
  source: Source;
  style: Style;
  runtime: RuntimeImport | undefined;
  /** Each before those inside it. */
  functions: Fn[];
  /** Text that may not be indented, in order. */
  verbatim: Span[];
  /** Calls of the runtime that are not where, or not as, we put them. */
  strays: { call: Node; within: Fn | undefined }[];
}

export function survey(source: Source): Survey {
  const runtime = findRuntimeImport(source);
  const walk = new Walk(source, runtime?.name);
  try {
    walk.visit(source.program);
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(source.file.path) : error;
  }
  const { functions, verbatim, strays, votes, zoneUses } = walk;
  markZones(zoneUses, functions);
  verbatim.sort((a, b) => a.start - b.start);
  return { source, style: styleOf(source, votes), runtime, functions, verbatim, strays };
}

class Walk {
  readonly functions: Fn[] = [];
  readonly verbatim: Span[] = [];
  readonly strays: Survey["strays"] = [];
  readonly zoneUses: ZoneUse[] = [];
  readonly votes: Votes = { doubleQuotes: 0, semicolons: 0 };
  readonly #source: Source;
  readonly #runtime: string | undefined;
  readonly #mayHaveLayers: boolean;
  readonly #path: Node[] = [];
  #fn: Fn | undefined;
  #zone: Zone | undefined;
  #nextBacktick = -1;

  constructor(source: Source, runtime: string | undefined) {
    this.#source = source;
    this.#runtime = runtime;
    this.#zone = isWorklet(source.program) ? "worklet" : undefined;
    this.#mayHaveLayers = runtime !== undefined || source.text.includes("fnwrap:");
  }

  visit(node: Node): void {
    const fn = this.#fn;
    switch (node.type) {
      case "Identifier":
        if (node.decorators?.length) break;
        if (node.typeAnnotation) this.visit(node.typeAnnotation);
        return;
      case "TSTypeAnnotation":
      case "TSTypeAliasDeclaration":
      case "TSInterfaceDeclaration":
      case "TSDeclareFunction":
      case "TSTypeParameterDeclaration":
      case "TSTypeParameterInstantiation":
        // Of a type, only the lines of a template in a function's body matter.
        if (!fn || !this.#hasBacktick(node)) return;
        break;
      case "Literal":
        return this.#literal(node);
      case "TemplateElement":
        if (node.value.raw.includes("\n")) this.verbatim.push(node);
        return;
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return this.#function(node as FunctionNode);
      case "CallExpression":
        return this.#call(node);
      case "BlockStatement":
        if (!fn?.layers.some((layer) => layer.span)) break;
        return this.#within(
          node,
          node.body.filter((statement) => !isLead(fn, statement)),
        );
      case "ReturnStatement":
        this.#voteOnSemicolon(node);
        if (fn && node.argument) addResult(fn, node.argument);
        else if (fn) fn.bareReturns++;
        break;
      case "ExpressionStatement":
      case "ImportDeclaration":
        this.#voteOnSemicolon(node);
        break;
      case "VariableDeclaration":
        if (!this.#path.at(-1)!.type.startsWith("For")) this.#voteOnSemicolon(node);
        for (const { id } of fn ? node.declarations : []) {
          boundNames(id, fn!.variables);
          if (node.kind === "var") boundNames(id, fn!.vars);
        }
        break;
      case "AssignmentExpression":
      case "ForInStatement":
      case "ForOfStatement":
        this.#assigned(node.left);
        break;
      case "UpdateExpression":
        this.#assigned(node.argument);
        break;
      case "TemplateLiteral":
        if (this.#path.at(-1)!.type === "TaggedTemplateExpression") break;
        for (const value of node.expressions) this.#use(value, "as-text");
        break;
      case "BinaryExpression":
        if (node.operator !== "+") break;
        if (isText(node.right)) this.#use(node.left, "as-text");
        else if (isText(node.left)) this.#use(node.right, "as-text");
        break;
      case "Decorator":
        return this.#inZone("decorator-argument", node, [node.expression]);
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
    for (const key of childKeys(node.type)) {
      const child = fields[key];
      if (!child) continue;
      if (!Array.isArray(child)) this.visit(child);
      else for (const item of child) if (item) this.visit(item);
    }
    this.#path.pop();
  }

  #enter(node: Node): void {
    if (this.#path.push(node) > MAX_DEPTH) throw tooDeep(this.#source.file.path);
  }

  #within(parent: Node, nodes: readonly Node[]): void {
    this.#enter(parent);
    for (const node of nodes) this.visit(node);
    this.#path.pop();
  }

  #inZone(zone: Zone | undefined, parent: Node, nodes: readonly Node[]): void {
    const outer = this.#zone;
    this.#zone = zone ?? outer;
    this.#within(parent, nodes);
    this.#zone = outer;
  }

  #function(node: FunctionNode): void {
    const parent = this.#fn;
    const parameters: string[] = [];
    for (const parameter of node.params) boundNames(parameter, parameters);
    const { name, anonymous, binding, className, role, holder, isTest, outerHolder } = identify(
      this.#source,
      node,
      this.#path,
      parent,
    );
    // prettier-ignore
    const fn: Fn = {
      name, anonymous, binding, className, role, holder, isTest, outerHolder,
      node, parent, children: [], index: this.functions.length, parameters,
      results: [], bareReturns: 0, variables: [], vars: [], reassigned: [],
      callsHook: false, hasJsx: false, zone: this.#zone ?? (isWorklet(node.body) ? "worklet" : undefined),
      layers: [], marker: undefined, recurCalls: [],
    };
    this.functions.push(fn);
    parent?.children.push(fn);
    if (this.#mayHaveLayers) readStack(this.#source, this.#runtime, fn);
    if (node.body.type !== "BlockStatement") addResult(fn, node.body);

    this.#fn = fn;
    this.#inZone("in-signature", node, node.params);
    this.#within(node, [node.body]);
    this.#fn = parent;
  }

  #call(call: Call): void {
    const fn = this.#fn;
    const method = this.#runtime && runtimeMethod(call, this.#runtime);
    if (method) {
      const layer = fn?.layers.find((candidate) => candidate.call === call);
      if (layer) return layer.closure ? this.#within(layer.closure, [layer.inner!]) : undefined;
      if (/^recur(?:Generic)?$/.test(method) && call.arguments.length === 1)
        fn?.recurCalls.push(call);
      else if (asRuntimeCall(call, this.#runtime)) this.strays.push({ call, within: fn });
    }
    const name = calleeName(call.callee);
    if (fn && name?.startsWith("use") && isHookCall(this.#source, call, name)) fn.callsHook = true;
    if (name === "toString") this.#use(stringified(call), "as-text");
    // What a hoisted factory calls runs above the imports as well.
    if (this.#zone === "mock-factory") this.#use(call.callee, "mock-factory");
    const zone = zoneOfArguments(call, name);
    if (!zone) return this.#children(call);
    for (const argument of call.arguments) this.#use(argument, zone);
    this.#within(call, [call.callee]);
    this.#inZone(zone === "as-text" ? undefined : zone, call, call.arguments);
  }

  #use(value: Node | undefined, zone: Zone): void {
    if (value && value.type !== "Literal") this.zoneUses.push({ value, zone, within: this.#fn });
  }

  #literal(node: Node & { value: unknown; raw: string | null }): void {
    if (typeof node.value !== "string") return;
    if (node.raw!.includes("\n")) this.verbatim.push(node);
    if (this.#path.at(-1)!.type === "JSXAttribute") return;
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

const isLead = (fn: Fn, statement: Node): boolean =>
  fn.layers.some(({ span }) => span && contains(span, statement.start));

/** Looks through our closures to what the user's code returns. */
function addResult(fn: Fn, value: Node): void {
  const layer = fn.layers.find(({ whole }) => whole === value);
  if (!layer) fn.results.push(value);
  else if (layer.inner!.type !== "BlockStatement") addResult(fn, layer.inner!);
}
