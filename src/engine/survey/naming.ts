import {
  calleeName,
  dottedName,
  type FunctionNode,
  isTransparent,
  type Node,
} from "../syntax/ast.ts";
import type { Fn, Naming } from "./fn.ts";
import type { Source } from "../syntax/source.ts";

/** The nodes from the program down to a function's parent. */
type Path = readonly Node[];

function holderIndex(path: Path, index: number): number {
  while (isTransparent(path[index])) index--;
  return index;
}

const oneLine = (text: string): string => text.replace(/\s+/g, " ").slice(0, 60);

/** `.add`, `.#secret` or `[Symbol.iterator]` */
function keyName(source: Source, key: Node, computed: boolean): string {
  if (key.type === "Literal") return `.${key.value}`;
  if (computed) return `[${oneLine(source.slice(key))}]`;
  return `.${source.slice(key)}`;
}

const join = (owner: string | undefined, key: string): string =>
  owner ? owner + key : key.replace(/^\./, "");

function classNameAt(source: Source, path: Path, index: number): string | undefined {
  const at = path.findLastIndex((node, i) => i <= index && node.type === "ClassBody") - 1;
  if (at < 0) return undefined;
  const node = path[at];
  return (
    ("id" in node && node.id && source.slice(node.id)) || givenName(source, path, at - 1, node)
  );
}

function assignedName(source: Source, path: Path, index: number, target: Node): string | undefined {
  if (target.type === "MemberExpression") {
    const owner = assignedName(source, path, index, target.object);
    const key = keyName(source, target.property, target.computed);
    if (key === ".prototype") return owner;
    return owner === "module" && key === ".exports" ? undefined : join(owner, key);
  }
  if (target.type === "ThisExpression") return classNameAt(source, path, index);
  if (isTransparent(target)) return assignedName(source, path, index, target.expression);
  return target.type === "Identifier" && target.name !== "exports" ? target.name : undefined;
}

/** The name that `value` gets from `path[index]`, where it stands. */
function givenName(source: Source, path: Path, index: number, value: Node): string | undefined {
  index = holderIndex(path, index);
  const holder = path[index];
  if ("key" in holder && holder.key.end > value.start) return undefined;
  switch (holder.type) {
    case "VariableDeclarator":
      return holder.id.type === "Identifier" ? holder.id.name : undefined;
    case "AssignmentPattern":
      return holder.left.type === "Identifier" ? holder.left.name : undefined;
    case "AssignmentExpression":
      return assignedName(source, path, index, holder.left);
    case "Property": {
      const owner = givenName(source, path, index - 2, path[index - 1]);
      return join(owner, keyName(source, holder.key, holder.computed));
    }
    case "MethodDefinition":
    case "PropertyDefinition":
    case "AccessorProperty":
      return join(classNameAt(source, path, index), keyName(source, holder.key, holder.computed));
    default:
      return undefined;
  }
}

const TEST = /^[fx]?(?:test|it)(?:\.(?!describe|extend|use|step)\w+)*$/;
const HOOK = /^(?:test\.)?(?:before|after)(?:Each|All)?$/;

/** The title of `test("adds up", …)`, `it.each(rows)("adds %i", …)` or `beforeEach(…)`. */
function testTitle(source: Source, call: Node): string | undefined {
  if (call.type !== "CallExpression") return undefined;
  let callee: Node = call.callee;
  // Past the tables and conditions of `test.skipIf(slow).each(rows)` and test.each`…`.
  const names: string[] = [];
  while (callee.type !== "Identifier") {
    if (callee.type === "CallExpression") callee = callee.callee;
    else if (callee.type === "TaggedTemplateExpression") callee = callee.tag;
    else if (callee.type !== "MemberExpression" || callee.computed) return undefined;
    else {
      names.unshift(callee.property.name);
      callee = callee.object;
    }
  }
  // In `t.test(…)` of node:test, and `Deno.test(…)`.
  const name = [callee.name, ...names].join(".").replace(/^(?:t|Deno)\.(?=test)/, "");
  if (HOOK.test(name)) return name;
  if (!TEST.test(name)) return undefined;
  const [title] = call.arguments;
  if (title.type === "Literal") return String(title.value);
  if (title.type === "TemplateLiteral") return oneLine(source.slice(title).slice(1, -1));
  return dottedName(title) ?? name;
}

/** `Cart.add/map` for a callback of `map` in `Cart.add`. */
function callbackName(source: Source, path: Path, index: number, parent: Fn | undefined): string {
  const holder = path[index];
  const isCall = holder.type === "CallExpression" || holder.type === "NewExpression";
  const attribute = path[index - 1];
  const use = isCall
    ? calleeName(holder.callee)
    : attribute?.type === "JSXAttribute"
      ? source.slice(attribute.name)
      : undefined;
  const owner = parent?.name ?? (isCall ? givenName(source, path, index - 1, holder) : undefined);
  return `${owner ?? "module"}/${use ?? "anonymous"}`;
}

function outerHolder(path: Path, index: number): Node {
  while (/^(?:Property|ObjectExpression|ArrayExpression)$/.test(path[index].type)) index--;
  return path[index];
}

function roleOf(node: FunctionNode, holder: Node): Naming["role"] {
  if (node.type === "FunctionDeclaration") return "declaration";
  if (holder.type === "MethodDefinition") return holder.kind;
  return holder.type === "Property" && holder.kind !== "init" ? holder.kind : "value";
}

/** Names a function as a stack trace would. */
export function nameFunction(source: Source, node: FunctionNode, path: Path, parent?: Fn): Naming {
  const index = holderIndex(path, path.length - 1);
  const holder = path[index];
  const role = roleOf(node, holder);
  const own = node.id?.name;
  if (role === "declaration") {
    return {
      name: own ?? "default",
      anonymous: false,
      binding: own,
      role,
      holder,
      outerHolder: holder,
    };
  }
  const given = givenName(source, path, index, node);
  const isVariable = holder.type === "VariableDeclarator";
  const isExport =
    /^(ExportDefaultDeclaration|TSExportAssignment)$/.test(holder.type) ||
    (holder.type === "AssignmentExpression" && dottedName(holder.left) === "module.exports");
  const title = testTitle(source, holder);
  const name = (isVariable ? (own ?? given) : (given ?? own)) ?? (isExport ? "default" : undefined);
  return {
    name: title ?? name ?? callbackName(source, path, index, parent),
    anonymous: name === undefined,
    binding: isVariable ? given : undefined,
    className: path[index - 1]?.type === "ClassBody" ? classNameAt(source, path, index) : undefined,
    role,
    holder,
    isTest: title !== undefined,
    outerHolder: outerHolder(path, index),
  };
}
