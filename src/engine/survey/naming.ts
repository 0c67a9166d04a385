import { calleeName, dottedName, type FunctionNode, type Node } from "../syntax/ast.ts";
import type { Fn, Naming } from "./fn.ts";
import {
  classNameAt,
  fileName,
  givenName,
  holderIndex,
  isDefaultExport,
  oneLine,
  type Path,
  topLevelName,
} from "./given-name.ts";
import { isGivenAsComponent, nameByPurpose } from "./purpose.ts";
import type { Source } from "../syntax/source.ts";

const TEST = /^[fx]?(?:test|it)(?:\.(?!describe|extend|use|step)\w+)*$/;
const HOOK = /^(?:test\.)?(?:before|after)(?:Each|All)?$/;
const MAY_BE_TEST = /^(?:[fx]?(?:test|it)|t\b|Deno|before|after)/;

/** The title of `test("adds up", …)`, `it.each(rows)("adds %i", …)` or `beforeEach(…)`. */
function testTitle(source: Source, call: Node): string | undefined {
  if (call.type !== "CallExpression") return undefined;
  if (!MAY_BE_TEST.test(source.text.slice(call.start, call.start + 6))) return undefined;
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

/** The `map` of `Cart.add/map`. */
function useOf(source: Source, path: Path, index: number): string {
  const holder = path[index];
  if ("callee" in holder) return calleeName(holder.callee) ?? "anonymous";
  const attribute = path[index - 1];
  return attribute?.type === "JSXAttribute" ? source.slice(attribute.name) : "anonymous";
}

const isLiteralPart = ({ type }: Node): boolean =>
  type === "Property" || type === "ObjectExpression" || type === "ArrayExpression";

function outerHolder(path: Path, index: number): Node {
  while (isLiteralPart(path[index])) index--;
  return path[index];
}

function roleOf(node: FunctionNode, holder: Node): Naming["role"] {
  if (node.type === "FunctionDeclaration") return "declaration";
  if (holder.type === "MethodDefinition") return holder.kind;
  return holder.type === "Property" && holder.kind !== "init" ? holder.kind : "value";
}

/** Names a function as a stack trace would, or else by what it is for, or else by where it stands. */
export function nameFunction(source: Source, node: FunctionNode, path: Path, parent?: Fn): Naming {
  const index = holderIndex(path, path.length - 1);
  const holder = path[index];
  const role = roleOf(node, holder);
  const own = node.id?.name;
  const given = role === "declaration" ? own : givenName(source, path, index, node);
  const isVariable = role === "declaration" || holder.type === "VariableDeclarator";
  const written = isVariable ? (own ?? given) : (given ?? own);
  const title = testTitle(source, holder);
  const anonymous = written === undefined && !isDefaultExport(holder);
  let name = title ?? written;
  let plainName = name;
  let owner = name;
  let reach: Naming["reach"] = anonymous ? undefined : "basic";
  if (name === undefined && !anonymous) {
    owner = name = fileName(source);
    plainName = "default";
  } else if (name === undefined) {
    const use = useOf(source, path, index);
    const result =
      !parent && "callee" in holder ? givenName(source, path, index - 1, holder) : undefined;
    plainName = `${parent?.plainName ?? result ?? "module"}/${use}`;
    const purpose = nameByPurpose(source, node, path, index, parent);
    owner = parent?.owner ?? (purpose ? undefined : result) ?? topLevelName(source);
    if (purpose) reach = "all";
    if (purpose && "name" in purpose) owner = name = purpose.name;
    else name = `${purpose ? owner : (parent?.name ?? owner)}/${purpose?.use ?? use}`;
  }
  return {
    name,
    plainName: plainName!,
    owner: owner!,
    anonymous,
    reach,
    binding: isVariable ? given : undefined,
    className: path[index - 1]?.type === "ClassBody" ? classNameAt(source, path, index) : undefined,
    role,
    holder,
    isTest: title !== undefined,
    isComponent: isGivenAsComponent(node, holder),
    outerHolder: outerHolder(path, index),
  };
}

/** Only where a function stands, with no name. */
export function placeFunction(node: FunctionNode, path: Path): Naming {
  const holder = path[holderIndex(path, path.length - 1)];
  // prettier-ignore
  return {
    name: "", plainName: "", owner: "", anonymous: true, reach: undefined, binding: undefined, className: undefined,
    role: roleOf(node, holder), holder, isTest: false, isComponent: false, outerHolder: holder,
  };
}
