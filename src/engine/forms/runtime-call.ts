// fnwrap.trace({ name: "load", time: true }, { id }, …)
import type { CallLayer, Code, Value } from "../layer.ts";
import { fingerprint, seal } from "./seal.ts";
import { quoted, type Style } from "../syntax/style.ts";
import { fits, indented, newLine, type Layout } from "./layout.ts";

export const SUFFIXES = [
  "",
  "Async",
  "Start",
  "AsyncStart",
  "Generator",
  "Handle",
  "AsyncHandle",
  "Render",
  "AsyncRender",
  "Entry",
  "Error",
] as const;
export type Suffix = (typeof SUFFIXES)[number];

export type SiteField = [key: string, value: Value];

/** A layer with the function's part filled in. */
export interface BoundCall {
  layer: CallLayer;
  name: string;
  args: readonly string[];
  /** The body has a use of the name that the layer binds. */
  shadows: boolean;
  /** `this` goes with the arguments. */
  passesThis: boolean;
  /** The arguments are held weakly, and these parameters of the outer function are emptied. */
  weak: { emptied: readonly string[] } | undefined;
  /** The body is not where it stood before: see gap-flip.ts. */
  flipped?: boolean;
}

/** Code, or the members of an object. */
type Argument = string | readonly string[];

/** Layers that differ only in these do the same job, so one replaces the other. */
const LABELS = new Set(["name", "file", "nth", "hide", "under", "seal", "shadows", "returned"]);

export const isCode = (value: Value): value is Code => typeof value === "object" && "code" in value;
const isEditable = (value: Value): value is Code => isCode(value) && !/^[\w$.]+$/.test(value.code);

function optionsOf({ layer, args, shadows }: BoundCall): SiteField[] {
  const options: SiteField[] = [];
  for (const key in layer.options) {
    const value = layer.options[key];
    if (value !== undefined) options.push([key, value]);
  }
  if (shadows) options.push(["shadows", true]);
  const hide = args.filter((name) => !layer.shown.includes(name));
  if (hide.length > 0) options.push(["hide", hide]);
  return options;
}

/** The code in a call that a person might edit and would miss. */
export function editable(options: readonly SiteField[], post: Code | undefined): string[] {
  const values = options.map((option) => option[1]);
  if (post) values.push(post);
  return values.filter(isEditable).map(({ code }) => code);
}

export interface Description {
  /** Equal for two layers that do the same. */
  identity: string;
  /** The function's name and shown arguments. Stale ones are no reason to add a layer again. */
  labels: string;
}

export function describe(
  call: Pick<BoundCall, "name" | "args"> & Pick<CallLayer, "kind" | "entryOnly" | "post">,
  options: SiteField[],
): Description {
  const show = ([key, value]: SiteField): string =>
    `${key}=${isCode(value) ? fingerprint(value.code) : JSON.stringify(value)}`;
  const post = call.post ? fingerprint(call.post.code) : "";
  const deeds = options.filter(([key]) => !LABELS.has(key)).map(show);
  const hide = options.find(([key]) => key === "hide")?.[1] as readonly string[] | undefined;
  const shown = call.args.filter((name) => name !== "this" && !hide?.includes(name));
  return {
    identity: [call.kind, call.entryOnly ? "entry" : "", ...deeds.sort(), post].join("\n"),
    labels: [call.name, ...shown].join("\n"),
  };
}

export const hasOptions = (call: BoundCall): boolean =>
  optionsOf(call).length > 0 || call.layer.post !== undefined;

export const describeBound = (call: BoundCall): Description =>
  describe({ ...call.layer, ...call }, optionsOf(call));

function printMember(key: string, value: Value, style: Style): string {
  if (isCode(value)) return value.code === key ? key : `${key}: ${value.code}`;
  if (typeof value === "string") return `${key}: ${quoted(value, style)}`;
  if (typeof value !== "object") return `${key}: ${value}`;
  return `${key}: [${value.map((item) => quoted(item, style)).join(", ")}]`;
}

/** `{ a }`, or `fnwrap.weak({ a }, (a = fnwrap.gone()))` */
function argumentsOf({ args, passesThis, weak }: BoundCall, { style, runtime }: Layout): Argument {
  const members = passesThis ? ["this: this", ...args] : args;
  if (!weak) return members;
  const emptied = weak.emptied.map((name) => `, (${name} = ${runtime}.gone())`);
  return `${runtime}.weak(${onOneLine(members, style)}${emptied.join("")})`;
}

export function leadingArguments(call: BoundCall, layout: Layout): Argument[] {
  const { style } = layout;
  const args = argumentsOf(call, layout);
  const options = optionsOf(call);
  const code = editable(options, call.layer.post);
  if (code.length > 0) options.push(["seal", seal(code.join(" "))]);
  if (options.length === 0 && !call.flipped) return [quoted(call.name, style), args];
  options.unshift(["name", call.name]);
  return [options.map(([key, value]) => printMember(key, value, style)), args];
}

export function onOneLine(argument: Argument, { bracePadding }: Style): string {
  if (typeof argument === "string") return argument;
  return argument.length === 0 ? "{}" : `{${bracePadding}${argument.join(", ")}${bracePadding}}`;
}

/** An object with a line for each member, whose braces are so many levels in. */
export function brokenObject(members: readonly string[], layout: Layout, levels: number): string {
  const lines = members.map((member) => indented(layout, levels + 1, `\n${member}`));
  return `{${lines.join(",")}${layout.style.objectComma}${newLine(layout, levels)}}`;
}

/** Each argument on a line of its own, with its comma, as Prettier breaks a call. */
export function onOwnLines(args: readonly Argument[], layout: Layout, levels: number): string {
  const print = (argument: Argument): string => {
    const line = onOneLine(argument, layout.style);
    if (typeof argument === "string") return indented(layout, levels, line);
    if (argument.length === 0 || fits(layout, levels, `${line},`)) return line;
    return brokenObject(argument, layout, levels);
  };
  return args.map((argument) => `${newLine(layout, levels)}${print(argument)},`).join("");
}

/** A whole call that has no closure, between the `prefix` and the `rest` of its statement. */
export function printCall(
  prefix: string,
  call: BoundCall,
  suffix: Suffix,
  layout: Layout,
  { rest = "", last = call.layer.post?.code, levels = 1, type = "", siteOnly = false } = {},
): string {
  const { kind } = call.layer;
  const args = leadingArguments(call, layout)
    .slice(0, siteOnly ? 1 : 2)
    .concat(last ?? []);
  const open = `${prefix}${layout.runtime}.${kind}${suffix}${type && `<${type}>`}(`;
  const line = `${open}${args.map((argument) => onOneLine(argument, layout.style)).join(", ")})${rest}`;
  if (fits(layout, levels, line + layout.style.semicolon)) return line;
  // Prettier breaks only a last object, unless the argument before it is an object too.
  const [site, members] = args;
  const isHugged = args.length === 2 && typeof site === "string" && typeof members !== "string";
  if (isHugged && members.length > 0 && fits(layout, levels, `${open}${site}, {`)) {
    return `${open}${site}, ${brokenObject(members, layout, levels)})${rest}`;
  }
  if (args.length === 1 && typeof site !== "string") {
    return `${open}${brokenObject(site, layout, levels)})${rest}`;
  }
  const lines = onOwnLines(args, layout, levels + 1).slice(0, -1);
  return `${open}${lines}${layout.style.callComma}${newLine(layout, levels)})${rest}`;
}
