// The name that a value gets from a variable, a property, an assignment or its file.
import { dottedName, isTransparent, type Node } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";

/** The nodes from the program down to a function's parent. */
export type Path = readonly Node[];

/** `traceCall.result = …`, which a layer has put around a result. */
const isRecording = (node: Node): boolean =>
  node.type === "AssignmentExpression" &&
  /^(?:trace|logfn|context|wrap)Call\d*\.result$/.test(dottedName(node.left) ?? "");

export function holderIndex(path: Path, index: number): number {
  while (isTransparent(path[index]) || isRecording(path[index])) index--;
  return index;
}

export const oneLine = (text: string): string => text.replace(/\s+/g, " ").slice(0, 60);

/** `.add`, `.#secret` or `[Symbol.iterator]` */
function keyName(source: Source, key: Node, computed: boolean): string {
  if (key.type === "Literal") return `.${key.value}`;
  if (computed) return `[${oneLine(source.slice(key))}]`;
  return `.${source.slice(key)}`;
}

const join = (owner: string | undefined, key: string): string =>
  owner ? owner + key : key.replace(/^\./, "");

export function classNameAt(source: Source, path: Path, index: number): string | undefined {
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
export function givenName(
  source: Source,
  path: Path,
  index: number,
  value: Node,
): string | undefined {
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

export const isDefaultExport = (holder: Node): boolean =>
  holder.type === "ExportDefaultDeclaration" ||
  holder.type === "TSExportAssignment" ||
  (holder.type === "AssignmentExpression" && dottedName(holder.left) === "module.exports");

/** `mailer` for `src/mailer.js` and for `src/mailer/index.js`. */
export function fileName({ file }: Source): string {
  const [base, folder = ""] = (file.pathInPackage ?? file.path).split(/[\\/]/).reverse();
  const name = base.replace(/(?<=.)\.\w+$/, "");
  return name === "index" && /[^.]/.test(folder) ? folder : name;
}

/** What stands for the owner of a callback that is in no function. */
export const topLevelName = (source: Source): string =>
  /\.(?:vue|svelte|astro)$/i.test(source.file.path) ? fileName(source) : "module";
