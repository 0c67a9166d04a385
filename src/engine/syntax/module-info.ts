import { children, declaredNames, dottedName, type Node, valueOf } from "./ast.ts";
import { exportName, requiredSpecifier } from "../imports/imports.ts";
import { isTypeOnly } from "../imports/module-kind.ts";
import { parse, withoutBom } from "./parse.ts";

export interface ModuleInfo {
  /** The names of the values that it exports. */
  exports: string[];
  /** The modules of its `export * from`. */
  exportsAll: string[];
  /** The modules that it loads at run time. */
  imports: string[];
  /** It may export more than its text shows. */
  open: boolean;
}

export function readModule(text: string, path: string): ModuleInfo {
  const info: ModuleInfo = { exports: [], exportsAll: [], imports: [], open: false };
  const pending: Node[] = [parse(withoutBom(text), { path }).program];
  for (const node of pending) {
    if (isTypeOnly(node)) continue;
    const specifier = specifierOf(node);
    if (specifier !== undefined) info.imports.push(specifier);
    if (node.type === "Program") for (const statement of node.body) addExports(statement, info);
    if (node.type === "AssignmentExpression") addCommonJsExports(node.left, node.right, info);
    for (const child of children(node)) pending.push(child);
  }
  return info;
}

function specifierOf(node: Node): string | undefined {
  if (node.type === "TSExternalModuleReference") return node.expression.value;
  const source = "source" in node ? node.source : undefined;
  return source?.type === "Literal" ? String(source.value) : requiredSpecifier(node);
}

function addExports(statement: Node, info: ModuleInfo): void {
  if (isTypeOnly(statement)) return;
  if (statement.type === "ExportDefaultDeclaration") info.exports.push("default");
  if (statement.type === "TSExportAssignment") info.open = true;
  if (statement.type === "ExportAllDeclaration") {
    if (statement.exported) info.exports.push(exportName(statement.exported));
    else info.exportsAll.push(statement.source.value);
  }
  if (statement.type === "ExportNamedDeclaration") {
    const values = statement.specifiers.filter((specifier) => !isTypeOnly(specifier));
    info.exports.push(...values.map(({ exported }) => exportName(exported)));
    if (statement.declaration) info.exports.push(...declaredNames([statement.declaration]));
  }
}

function addCommonJsExports(target: Node, value: Node, info: ModuleInfo): void {
  const match = /^(?:module\.)?exports(?:\.([^.]+))?$/.exec(dottedName(target) ?? "");
  if (!match) return;
  const object = valueOf(value);
  if (match[1]) info.exports.push(match[1]);
  else if (object.type !== "ObjectExpression") info.open = true;
  else {
    for (const member of object.properties) {
      if (member.type === "Property" && !member.computed) info.exports.push(exportName(member.key));
      else info.open = true;
    }
  }
}
