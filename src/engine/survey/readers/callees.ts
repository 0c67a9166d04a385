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
  readonly #imported: Reader[] = [];

  constructor(source: Source) {
    for (const { specifier, bindings } of importsOf(source)) {
      if (!MODULES.test(specifier)) continue;
      const readers = BY_IMPORT.filter(({ from }) => from!.test(specifier));
      this.#imported.push(...readers);
      for (const { local, imported } of bindings) this.#imports.set(local, { imported, readers });
    }
  }

  /** Whether the file imports a reader of this kind. */
  imports(test: (reader: Reader) => unknown): boolean {
    return this.#imported.some(test);
  }

  /** The reader of a call, a tagged template or a JSX attribute. */
  readerAt(node: Node): Reader | undefined {
    if (node.type === "CallExpression") return this.#readerOf(node.callee);
    if (node.type === "TaggedTemplateExpression") return this.#readerOf(node.tag);
    if (node.type !== "JSXAttribute") return undefined;
    return this.#imported.find(({ attribute }) => attribute === node.name.name);
  }

  #readerOf(callee: Node): Reader | undefined {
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
