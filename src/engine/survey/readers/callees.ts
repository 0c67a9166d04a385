// Which readers a callee stands for, whatever its name in this file.
import { importsOf } from "../../imports/imports.ts";
import { calleeName, type Node, valueOf } from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import { type Reader, READERS } from "./table.ts";

const BY_IMPORT = READERS.filter(({ from }) => from);
const BY_NAME = READERS.filter(({ from }) => !from);
const anyOf = (patterns: RegExp[]): RegExp => new RegExp(patterns.map((it) => it.source).join("|"));
const MODULES = anyOf(BY_IMPORT.map(({ from }) => from!));
const NAMES = anyOf(BY_NAME.map(({ callee }) => callee));

export class Callees {
  readonly #imports = new Map<string, { imported: string; readers: Reader[] }>();

  constructor(source: Source) {
    for (const { specifier, bindings } of importsOf(source)) {
      if (!MODULES.test(specifier)) continue;
      const readers = BY_IMPORT.filter(({ from }) => from!.test(specifier));
      for (const { local, imported } of bindings) this.#imports.set(local, { imported, readers });
    }
  }

  /** Whether the file imports a reader of this kind. */
  imports(test: (reader: Reader) => unknown): boolean {
    for (const { readers } of this.#imports.values()) if (readers.some(test)) return true;
    return false;
  }

  readerOf(callee: Node): Reader | undefined {
    const name = calleeName(callee) ?? "";
    if (NAMES.test(name)) return BY_NAME.find((it) => it.callee.test(name));
    if (this.#imports.size === 0) return undefined;
    const [local, ...members] = chainOf(callee);
    const found = this.#imports.get(local);
    if (!found) return undefined;
    const isWhole = found.imported === "*" || found.imported === "default";
    const exported = (isWhole ? members : [found.imported, ...members]).join(".") || "default";
    return found.readers.find((it) => it.callee.test(exported));
  }
}

/** `styled`, `div` and `attrs` for `styled.div.attrs({})`. */
export function chainOf(callee: Node): string[] {
  const names: string[] = [];
  for (let node = valueOf(callee); ;) {
    if (node.type === "Identifier") return [node.name, ...names.reverse()];
    if (node.type === "CallExpression") node = valueOf(node.callee);
    else if (node.type === "MemberExpression") {
      names.push(calleeName(node) ?? "");
      node = valueOf(node.object);
    } else return [""];
  }
}

/** What is called, if `node` is a call or a tagged template. */
export function calleeOf(node: Node): Node | undefined {
  if (node.type === "TaggedTemplateExpression") return node.tag;
  return node.type === "CallExpression" ? node.callee : undefined;
}
