// Reads back what runtime-call.ts prints.
import {
  type Call,
  dottedName,
  isIdentifier,
  type Node,
  type Span,
  withoutParentheses,
} from "../syntax/ast.ts";
import { type Code, type Kind, KINDS, type Value } from "../layer.ts";
import { unseal, type Unsealed } from "./seal.ts";
import type { Source } from "../syntax/source.ts";
import {
  describe,
  type Description,
  editable,
  isCode,
  type SiteField,
  type Suffix,
  SUFFIXES,
} from "./runtime-call.ts";

export interface RuntimeCall {
  node: Call;
  kind: Kind;
  suffix: Suffix;
}

/** `fnwrap.name` in a call, where `fnwrap` is the runtime's import. */
export function runtimeMethod(node: Node, runtime: string | undefined): string | undefined {
  if (node.type !== "CallExpression") return undefined;
  const { callee } = node;
  if (callee.type !== "MemberExpression" || callee.computed) return undefined;
  return isIdentifier(callee.object, runtime) ? callee.property.name : undefined;
}

const METHODS = new Map<string | undefined, { kind: Kind; suffix: Suffix }>(
  KINDS.flatMap((kind) => SUFFIXES.map((suffix) => [kind + suffix, { kind, suffix }] as const)),
);

export function asRuntimeCall(node: Node, runtime: string | undefined): RuntimeCall | undefined {
  const method = METHODS.get(runtimeMethod(node, runtime));
  return method && { node: node as Call, kind: method.kind, suffix: method.suffix };
}

function readValue(source: Source, expression: Node): Value {
  const node = withoutParentheses(expression);
  if (node.type === "Literal" && typeof node.value !== "object") return node.value as Value;
  if (node.type === "TemplateLiteral" && node.expressions.length === 0) {
    return node.quasis[0].value.cooked ?? "";
  }
  if (node.type === "ArrayExpression" && node.elements.every((item) => item?.type === "Literal")) {
    return node.elements.map((item) => readValue(source, item!) as string);
  }
  return { code: source.slice(expression) };
}

/** The members of an object literal, unless it has a spread, a method or a computed key. */
function readObject(source: Source, node: Node | undefined): SiteField[] | undefined {
  if (node?.type !== "ObjectExpression") return undefined;
  const members: SiteField[] = [];
  for (const member of node.properties) {
    if (member.type !== "Property" || member.computed || member.method) return undefined;
    const key = member.key.type === "Identifier" ? member.key.name : readValue(source, member.key);
    members.push([String(key), readValue(source, member.value)]);
  }
  return members;
}

/** After a rename, editors write `{ old: new }`. */
function isPlainArgument(source: Source, member: Node): boolean {
  if (member.type !== "Property" || member.computed || member.method) return false;
  if (member.shorthand) return true;
  const value = readValue(source, member.value);
  return isCode(value) && /^[^\s.([]+$/.test(value.code);
}

/** The `{ a }` of `fnwrap.weak({ a }, (a = fnwrap.gone()))`. */
function argumentsIn({ callee, arguments: { 1: given } }: Call): Node | undefined {
  if (given?.type !== "CallExpression" || callee.type !== "MemberExpression") return given;
  const runtime = dottedName(callee.object);
  const empties = (argument: Node): boolean => {
    const node = withoutParentheses(argument);
    return node.type === "AssignmentExpression" && runtimeMethod(node.right, runtime) === "gone";
  };
  const [args, ...rest] = given.arguments;
  return runtimeMethod(given, runtime) === "weak" && rest.every(empties) ? args : given;
}

export class ReadCall {
  readonly node: Call;
  readonly kind: Kind;
  readonly suffix: Suffix;
  /** The `fnwrap run` that added it. */
  readonly run: string | undefined;
  /** The body had a use of the name that the runtime hands it. */
  readonly shadows: boolean;
  /** The body is not where it stood before: see gap-flip.ts. */
  readonly flipped: boolean;
  /** The arguments are as we write them. */
  readonly intact: boolean;
  /** Users' code among the arguments. The comments in it go with it. */
  readonly sealed: readonly Span[];
  readonly #source: Source;
  readonly #entryOnly: boolean;
  readonly #args: Node | undefined;
  readonly #options: SiteField[];
  readonly #post: Code | undefined;
  readonly #unsealed: Unsealed | undefined;

  /**
   * From `restAt` on stand the arguments after the site, the arguments object and any closure.
   * `given` is the arguments object, if it stands outside the call.
   */
  constructor(source: Source, { node, kind, suffix }: RuntimeCall, restAt: number, given?: Node) {
    const { 0: site, [restAt]: post, length } = node.arguments;
    const args = (this.#args = given ?? argumentsIn(node));
    const name = site && readValue(source, site);
    this.node = node;
    this.kind = kind;
    this.suffix = suffix;
    this.#source = source;
    this.#entryOnly = suffix === "Entry";
    this.#options = typeof name === "string" ? [["name", name]] : (readObject(source, site) ?? []);
    this.#post = post && { code: source.slice(post) };

    const code = editable(this.#options, this.#post);
    this.#unsealed = code.length > 0 ? unseal(code.join(" "), this.#text("seal")) : undefined;
    const isSealed = this.#unsealed !== undefined;
    this.run = this.#text("run");
    this.shadows = this.#options.some((option) => option[0] === "shadows");
    this.flipped = typeof name !== "string" && this.#options.length === 1;
    this.sealed = isSealed ? [site, ...node.arguments.slice(restAt)] : [];
    this.intact =
      this.#text("name") !== undefined &&
      length <= restAt + 1 &&
      (code.length === 0 || isSealed) &&
      args?.type === "ObjectExpression" &&
      args.properties.every((member) => isPlainArgument(source, member));
  }

  get name(): string {
    return String(this.#text("name"));
  }

  /** Each key of the arguments object, with the variable that it is given. */
  get args(): [key: string, variable: string][] {
    return (readObject(this.#source, this.#args) ?? [])
      .filter(([key]) => key !== "this")
      .map(([key, value]) => [key, isCode(value) ? value.code : ""]);
  }

  get passesThis(): boolean {
    return readObject(this.#source, this.#args)?.some(([key]) => key === "this") ?? false;
  }

  /** The site's fields and the code that gets the result, `before` an editor's renames or after. */
  fields(time: keyof Unsealed): { options: SiteField[]; post: Code | undefined } {
    const at = ({ code }: Code): Code => ({ code: this.#unsealed?.[time](code) ?? code });
    return {
      options: this.#options.map(([key, value]) => [key, isCode(value) ? at(value) : value]),
      post: this.#post && at(this.#post),
    };
  }

  describe(): Description {
    const { kind, name } = this;
    const { options, post } = this.fields("before");
    const args = this.args.map(([key]) => key);
    return describe({ kind, name, args, entryOnly: this.#entryOnly, post }, options);
  }

  #text(key: string): string | undefined {
    const value = this.#options.findLast((option) => option[0] === key)?.[1];
    return typeof value === "string" ? value : undefined;
  }
}

export const CHANGED = "the inserted code was changed";
export const nowUses = (name: string): string =>
  `the body uses "${name}", which the wrapper declares`;
