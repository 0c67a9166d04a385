// import * as fnwrap from "./fnwrap.runtime.js";
// import { logger } from "./log.js"; // fnwrap
import {
  boundNames,
  type Comment,
  contains,
  isIdentifier,
  type Node,
  type NodeOf,
  type Span,
} from "../syntax/ast.ts";
import { type Edit, replace } from "../splice/edits.ts";
import { isInMarkup } from "../syntax/component/markup.ts";
import { uses } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { homeBody, type Module, modulesOf } from "./modules.ts";
import { emptyLinesOf } from "./sorted.ts";

export const isRuntimeSpecifier = (specifier: string): boolean =>
  /^fnwrap\/runtime$|(?:^|\/)fnwrap\.runtime(?:\.[\w.]+)?$/.test(specifier);

interface Binding {
  local: string;
  /** `*` for the whole module. */
  imported: string;
  node: Node;
}

export interface Import {
  statement: Node;
  specifier: string;
  /** Those that have a value at run time. */
  bindings: Binding[];
}

export function requiredSpecifier(node: Node | null): string | undefined {
  if (node?.type !== "CallExpression" || !isIdentifier(node.callee, "require")) return undefined;
  const [argument] = node.arguments;
  return argument?.type === "Literal" && typeof argument.value === "string"
    ? argument.value
    : undefined;
}

export const exportName = (node: Node): string =>
  node.type === "Identifier" ? node.name : node.type === "Literal" ? String(node.value) : "";

type Specifier = NodeOf<"ImportDeclaration">["specifiers"][number];

const isValue = (node: Specifier): boolean =>
  node.type !== "ImportSpecifier" || node.importKind !== "type";

function importedBy(node: Specifier): string {
  if (node.type === "ImportSpecifier") return exportName(node.imported);
  return node.type === "ImportNamespaceSpecifier" ? "*" : "default";
}

function readImport(statement: Node): Import | undefined {
  if (statement.type === "ImportDeclaration") {
    const values = statement.importKind === "type" ? [] : statement.specifiers.filter(isValue);
    const bindings = values.map((node) => ({
      local: node.local.name,
      imported: importedBy(node),
      node,
    }));
    return { statement, specifier: statement.source.value, bindings };
  }
  if (statement.type === "TSImportEqualsDeclaration") {
    const { id, moduleReference } = statement;
    if (moduleReference.type !== "TSExternalModuleReference") return undefined;
    const bindings = [{ local: id.name, imported: "*", node: id }];
    return { statement, specifier: moduleReference.expression.value, bindings };
  }
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1)
    return undefined;
  const { id, init } = statement.declarations[0];
  const specifier = requiredSpecifier(init);
  if (specifier === undefined) return undefined;
  if (id.type === "Identifier") {
    return { statement, specifier, bindings: [{ local: id.name, imported: "*", node: id }] };
  }
  const members = id.type === "ObjectPattern" ? id.properties : [];
  const bindings = members.flatMap((node) =>
    node.type === "Property" && node.value.type === "Identifier"
      ? [{ local: boundNames(node)[0], imported: exportName(node.key), node }]
      : [],
  );
  return { statement, specifier, bindings };
}

export const importsIn = (statements: readonly Node[]): Import[] =>
  statements.map(readImport).filter((found) => found !== undefined);

const findImports = (source: Source): readonly Import[] => importsIn(source.program.body);

export const importsOf = (source: Source): readonly Import[] => source.fact(findImports);

export const importsOfModule = (source: Source, { body }: Module): readonly Import[] =>
  body === source.program.body ? importsOf(source) : importsIn(body);

export interface RuntimeImport extends Import {
  name: string;
}

export const isRuntimeImport = ({ specifier, bindings }: Import): boolean =>
  isRuntimeSpecifier(specifier) && bindings.length === 1 && bindings[0].imported === "*";

export function findRuntimeImport(source: Source): RuntimeImport | undefined {
  const found = source.text.includes("fnwrap") && importsOf(source).find(isRuntimeImport);
  return found ? { ...found, name: found.bindings[0].local } : undefined;
}

/** Tells an import that we added from one that the user had, used or not. */
export const IMPORT_MARKER = "fnwrap";

export function markerOf(source: Source, statement: Node): Comment | undefined {
  const end = source.statementEnd(statement);
  const comments = source.commentsIn(statement.start, source.skipSpaces(end) + 1);
  return comments.find(({ value }) => value.trim() === IMPORT_MARKER);
}

function removeStatement(source: Source, { start, end }: Span): Edit {
  const eol = source.lineEnd(end) === end ? source.eolAfter(end) : undefined;
  // In a component's script, ours are indented as the code is.
  const lineStart = source.scripts && eol ? source.lineStart(start) : start;
  const from = source.isBlank(lineStart, start) ? lineStart : start;
  return replace(from, end + (eol?.length ?? (source.text[end] === " " ? 1 : 0)));
}

/** The rest of the statement stays: other layers use it, or a linter merged it with the user's. */
function removeBindings(source: Source, all: readonly Node[], unused: readonly Node[]): Edit[] {
  const named = all.filter(({ type }) => type === "ImportSpecifier" || type === "Property");
  const lastKept = named.findLastIndex((node) => !unused.includes(node));
  return named.flatMap((node, index) => {
    if (!unused.includes(node)) return [];
    if (index > lastKept && lastKept >= 0) return replace(named[index - 1].end, node.end);
    const next = source.nextToken(node.end);
    return replace(node.start, source.text[next] === "," ? source.nextToken(next + 1) : node.end);
  });
}

export interface ImportRemoval {
  /** Whether a position is in text that stays. */
  stays(position: number): boolean;
  noLayersLeft: boolean;
  /** Also the imports that nothing used to begin with. */
  orphans?: boolean;
  /** `module` counts the file's modules from 0. */
  keeps(name: string, module: number): boolean;
}

/** Whether a module uses a name that it imports, at a position that counts. */
export function usesImport(
  source: Source,
  module: Module,
  found: Import,
  name: string,
  counts: (position: number) => boolean = () => true,
): boolean {
  const isOutside = (at: number): boolean => !contains(found.statement, at) && counts(at);
  if (uses(source, name, source.program, isOutside, module)) return true;
  // The word "fnwrap" in a comment or a heading is no use of the runtime.
  const suffix = isRuntimeImport(found) ? "\\.\\w+\\(" : undefined;
  return module.home?.role !== "client" && isInMarkup(source, name, suffix);
}

/** Removes the imports of ours that nothing will use. */
export function removeImports(source: Source, removal: ImportRemoval): Edit[] {
  return modulesOf(source).flatMap((module, index) => removeFrom(source, module, index, removal));
}

function removeFrom(source: Source, module: Module, index: number, removal: ImportRemoval): Edit[] {
  const keeps = (name: string): boolean => removal.keeps(name, index);
  const imports = importsOfModule(source, module);
  const removed = new Set<Node>();
  const edits = imports.flatMap((found) => {
    const { statement, bindings } = found;
    const marker = markerOf(source, statement);
    if (!marker && !isRuntimeImport(found)) return [];
    const isUsed = (name: string, stays: ImportRemoval["stays"]): boolean =>
      usesImport(source, module, found, name, stays);
    const unused = bindings.filter(
      ({ local }) =>
        !keeps(local) &&
        !isUsed(local, removal.stays) &&
        (removal.noLayersLeft || removal.orphans || isUsed(local, () => true)),
    );
    const end = source.statementEnd(statement);
    const total =
      statement.type === "ImportDeclaration"
        ? statement.specifiers
        : bindings.map(({ node }) => node);
    if (unused.length === total.length) {
      removed.add(statement);
      return [
        removeStatement(source, { start: statement.start, end: Math.max(marker?.end ?? 0, end) }),
      ];
    }
    const isUsersNow = removal.noLayersLeft && !bindings.some(({ local }) => keeps(local));
    return [
      ...removeBindings(
        source,
        total,
        unused.map(({ node }) => node),
      ),
      ...(marker && isUsersNow
        ? [replace(marker.start - Number(source.text[marker.start - 1] === " "), marker.end)]
        : []),
    ];
  });
  if (removed.size === 0) return edits;
  const statements = new Set<Node | undefined>(imports.map(({ statement }) => statement));
  return [
    ...edits,
    ...emptyLinesOf(source, homeBody(source, module), (it) => statements.has(it), removed),
  ];
}
