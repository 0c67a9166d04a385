// fnwrap.trace({ name: "load", time: true }, { id }, …)
import { type Call, isIdentifier, type Node, type Span, withoutParentheses } from "../ast.ts";
import type { CallLayer, Code, FoundLayer, Kind, Value } from "../layer.ts";
import { fingerprint, seal } from "../seal.ts";
import type { Source } from "../source.ts";
import { quoted, type Style } from "../style.ts";
import { fits, indented, newLine, type Place } from "./place.ts";

export type Suffix = "" | "Async" | "Start" | "Generator" | "Entry";

/** A layer with the function's part filled in. */
export interface BoundCall extends CallLayer {
  name: string;
  args: readonly string[];
}

/** Code, or the members of an object. */
type Argument = string | readonly string[];

/** These describe the function, not what is done to it. */
const LABELS = new Set(["name", "file", "nth", "hide", "seal", "shadows"]);

const isCode = (value: Value): value is Code => typeof value === "object" && "code" in value;
const isPlainName = (code: string): boolean => /^[\w$.]+$/.test(code);

function optionsOf(call: BoundCall): [string, Value][] {
  const hide = call.args.filter((name) => !call.shown.includes(name));
  const options: CallLayer["options"] = {
    ...call.options,
    hide: hide.length > 0 ? hide : undefined,
  };
  return Object.entries(options).filter(
    (entry): entry is [string, Value] => entry[1] !== undefined,
  );
}

/** The code in a call that a person might edit and would miss. */
const editable = (options: [string, Value][], post: Code | undefined): string[] =>
  [...options.map(([, value]) => value).filter(isCode), ...(post ? [post] : [])]
    .map(({ code }) => code)
    .filter((code) => !isPlainName(code));

function describe(
  call: Pick<BoundCall, "kind" | "name" | "args" | "entryOnly" | "post">,
  options: [string, Value][],
): Required<Pick<FoundLayer, "identity" | "labels">> {
  const show = ([key, value]: [string, Value]): string =>
    `${key}=${isCode(value) ? fingerprint(value.code) : JSON.stringify(value)}`;
  const post = call.post ? fingerprint(call.post.code) : "";
  const deeds = options.filter(([key]) => !LABELS.has(key)).map(show);
  const hide = options.filter(([key]) => key === "hide").map(show);
  return {
    identity: [call.kind, call.entryOnly ? "entry" : "", ...deeds.sort(), post].join("\n"),
    labels: [call.name, ...call.args, ...hide].join("\n"),
  };
}

export const identify = (call: BoundCall): ReturnType<typeof describe> =>
  describe(call, optionsOf(call));

function printMember(key: string, value: Value, style: Style): string {
  if (isCode(value)) return value.code === key ? key : `${key}: ${value.code}`;
  if (typeof value === "string") return `${key}: ${quoted(value, style)}`;
  if (typeof value !== "object") return `${key}: ${value}`;
  return `${key}: [${value.map((item) => quoted(item, style)).join(", ")}]`;
}

export function leadingArguments(call: BoundCall, style: Style): Argument[] {
  const options = optionsOf(call);
  const code = editable(options, call.post);
  if (code.length > 0) options.push(["seal", seal(code.join(" "))]);
  if (options.length === 0) return [quoted(call.name, style), call.args];
  options.unshift(["name", call.name]);
  return [options.map(([key, value]) => printMember(key, value, style)), call.args];
}

export function onOneLine(argument: Argument, { bracePadding }: Style): string {
  if (typeof argument === "string") return argument;
  return argument.length === 0 ? "{}" : `{${bracePadding}${argument.join(", ")}${bracePadding}}`;
}

/** Each argument on a line of its own, with its comma, as Prettier breaks a call. */
export function onOwnLines(args: readonly Argument[], place: Place, levels: number): string {
  const print = (argument: Argument): string => {
    const line = onOneLine(argument, place.style);
    if (typeof argument === "string") return indented(place, levels, line);
    if (argument.length === 0 || fits(place, levels, `${line},`)) return line;
    const members = argument.map((member) => indented(place, levels + 1, `\n${member}`));
    return `{${members.join(",")}${place.style.objectComma}${newLine(place, levels)}}`;
  };
  return args.map((argument) => `${newLine(place, levels)}${print(argument)},`).join("");
}

/** A whole call that has no closure, between the `prefix` and the `rest` of its statement. */
export function printCall(
  prefix: string,
  call: BoundCall,
  suffix: Suffix,
  place: Place,
  rest = "",
): string {
  const args = [...leadingArguments(call, place.style), ...(call.post ? [call.post.code] : [])];
  const open = `${prefix}${place.runtime}.${call.kind}${suffix}(`;
  const line = `${open}${args.map((argument) => onOneLine(argument, place.style)).join(", ")})${rest}`;
  if (fits(place, 1, `${line};`)) return line;
  const lines = onOwnLines(args, place, 2).slice(0, -1);
  return `${open}${lines}${place.style.callComma}${newLine(place, 1)})${rest}`;
}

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

export function asRuntimeCall(node: Node, runtime: string | undefined): RuntimeCall | undefined {
  const method = runtimeMethod(node, runtime);
  const match = method && /^(trace|logfn|context|wrap)(|Async|Start|Generator|Entry)$/.exec(method);
  if (!match) return undefined;
  return { node: node as Call, kind: match[1] as Kind, suffix: match[2] as Suffix };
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
function readObject(source: Source, node: Node | undefined): [string, Value][] | undefined {
  if (node?.type !== "ObjectExpression") return undefined;
  const members: [string, Value][] = [];
  for (const member of node.properties) {
    if (member.type !== "Property" || member.computed || member.method) return undefined;
    const key = member.key.type === "Identifier" ? member.key.name : readValue(source, member.key);
    members.push([String(key), readValue(source, member.value)]);
  }
  return members;
}

export interface ReadCall extends Pick<
  FoundLayer,
  "kind" | "identity" | "labels" | "run" | "call"
> {
  /** The arguments are as we write them. */
  intact: boolean;
  /** Users' code among the arguments. The comments in it go with it. */
  sealed: Span[];
  options: Map<string, Value>;
}

/** `rest` are the arguments after the site, the arguments object and any closure. */
export function readCall(source: Source, call: RuntimeCall, rest: readonly Node[]): ReadCall {
  const [siteNode, argsNode] = call.node.arguments;
  const site = siteNode && readValue(source, siteNode);
  const members = typeof site === "string" ? [["name", site]] : readObject(source, siteNode);
  const options = new Map(members as [string, Value][] | undefined);
  const args = readObject(source, argsNode);
  const post = rest.length > 0 ? { code: source.slice(rest[0]) } : undefined;
  const code = editable([...options], post);
  const sealed = code.length > 0 && options.get("seal") === seal(code.join(" "));
  const [name, run] = [options.get("name"), options.get("run")];
  const names = (args ?? []).map(([key]) => key);
  const entryOnly = call.suffix === "Entry";
  return {
    kind: call.kind,
    call: call.node,
    run: typeof run === "string" ? run : undefined,
    ...describe({ kind: call.kind, name: String(name), args: names, entryOnly, post }, [
      ...options,
    ]),
    // After a rename, editors write `{ old: new }`.
    intact:
      typeof name === "string" &&
      rest.length <= 1 &&
      (code.length === 0 || sealed) &&
      args?.every(([, value]) => isCode(value) && /^[^\s.([]+$/.test(value.code)) === true,
    sealed: sealed ? [siteNode, ...rest] : [],
    options,
  };
}

export const CHANGED = "the inserted code was changed";
export const nowUses = (name: string): string =>
  `the body uses "${name}", which the wrapper declares`;
