import { type Comment, isDirective } from "./ast.ts";
import { type Edit, replace } from "./edits.ts";
import type { ModuleKind } from "./file.ts";
import { comment } from "./forms/block-arrow.ts";
import { continuesLine } from "./forms/lead.ts";
import { type Import, IMPORT_MARKER, importsOf, markerOf } from "./imports.ts";
import { isTypeScript } from "./parse.ts";
import { freeName, isShadowed, mentions, uses } from "./scope.ts";
import type { Source } from "./source.ts";
import { quoted } from "./style.ts";
import type { Survey } from "./survey.ts";

/** An export of a module, or a global. `name` may go on with members: `logger.child`. */
export interface Reference {
  module?: string;
  name: string;
  local: boolean;
}

/** Nothing for a classic script. */
export function moduleKindOf(source: Source): ModuleKind | undefined {
  const { path, packageType, importEquals } = source.file;
  const { body, hashbang, sourceType } = source.program;
  if (/\.c[jt]s$/i.test(path)) return "cjs";
  if (/\.m[jt]s$/i.test(path) || packageType === "module") return "esm";
  if (body.some(({ type }) => /^(?:TS)?(?:Import|Export)/.test(type))) {
    return importEquals ? "cjs" : "esm";
  }
  if (!isTypeScript(path) && sourceType === "module") return "esm";
  // A file that asks whether it is a module is also loaded as a script.
  if (!hashbang && /\btypeof (?:module|exports|require)\b/.test(source.text)) {
    return importsOf(source).length > 0 ? "cjs" : undefined;
  }
  const isCommonJs = ["require", "module", "exports"].some((name) =>
    uses(source, name, source.program)
  );
  return hashbang || isCommonJs ? "cjs" : undefined;
}

/** Hands out the names of the runtime and of references in one file, and adds their imports. */
export class Importer {
  readonly runtimeName: string;
  /** The imports to add, by the name that they bind. */
  readonly added = new Map<string, { specifier: string; imported: string }>();
  readonly #survey: Survey;
  readonly #existing: Import[];
  readonly #names = new Map<string, string>();
  readonly kind: ModuleKind | undefined;

  constructor(survey: Survey) {
    this.#survey = survey;
    this.#existing = importsOf(survey.source);
    this.kind = moduleKindOf(survey.source);
    this.runtimeName = survey.runtime?.name ?? this.#freeName("fnwrap");
  }

  get runtimeSpecifier(): string | undefined {
    return this.#survey.runtime?.specifier ?? this.added.get(this.runtimeName)?.specifier;
  }

  needRuntime(): void {
    if (this.runtimeSpecifier !== undefined) return;
    const specifier = this.#survey.source.file.runtimeSpecifier?.(this.kind!, this.#specifiers());
    this.added.set(this.runtimeName, { specifier: specifier ?? "fnwrap/runtime", imported: "*" });
  }

  /** The code that means the reference in this file. */
  code({ module, name, local }: Reference): string {
    if (module === undefined || this.kind === undefined) return name;
    const [imported, ...members] = name.split(".");
    const key = `${module}#${imported}`;
    if (!this.#names.has(key)) {
      const { localSpecifier } = this.#survey.source.file;
      const specifier =
        (local && localSpecifier?.(module, this.kind, this.#specifiers())) || module;
      this.#names.set(key, this.#reuse(specifier, imported) ?? this.#add(specifier, imported));
    }
    return [this.#names.get(key), ...members].join(".");
  }

  edits(inline: boolean): Edit[] {
    if (this.added.size === 0) return [];
    const { source, style } = this.#survey;
    const position = importPosition(source);
    const lineStart = source.lineStart(position);
    const eol = inline || !source.isBlank(lineStart, position) ? undefined : style.eol;
    const guarded = continuesLine(source.text[source.nextToken(position)]);
    const names = [...this.added.keys()].sort(
      (a, b) => Number(b === this.runtimeName) - Number(a === this.runtimeName)
    );
    const lines = names.map((name) => {
      const marker = name === this.runtimeName ? "" : ` ${comment(IMPORT_MARKER, !eol)}`;
      // With code after it on the line, a formatter would give a trailing marker to that code.
      if (!eol) return `${this.#statement(name, marker && `${marker.trim()} `)}; `;
      return this.#statement(name, "") + (guarded ? ";" : style.semicolon) + marker + eol;
    });
    const at = eol ? lineStart : position;
    return [replace(at, at, lines.join(""))];
  }

  #statement(local: string, marker: string): string {
    const { source, style } = this.#survey;
    const { specifier, imported } = this.added.get(local)!;
    const from = marker + quoted(specifier, style);
    const braces = (separator: string): string =>
      `{${style.bracePadding}${imported === local ? "" : imported + separator}${local}${
        style.bracePadding
      }}`;
    if (source.file.importEquals) return `import ${local} = require(${from})`;
    if (this.kind === "cjs" && !isTypeScript(source.file.path)) {
      return `const ${imported === "*" ? local : braces(": ")} = require(${from})`;
    }
    if (imported === "*") return `import * as ${local} from ${from}`;
    return `import ${imported === "default" ? local : braces(" as ")} from ${from}`;
  }

  #reuse(specifier: string, imported: string): string | undefined {
    const { source } = this.#survey;
    for (const { statement, bindings } of this.#existing.filter(
      (it) => it.specifier === specifier
    )) {
      const isOurs = markerOf(source, statement) !== undefined;
      const whole = isOurs && bindings.find((binding) => binding.imported === "*");
      if (whole) return `${whole.local}.${imported}`;
      const local = bindings.find((binding) => binding.imported === imported)?.local;
      if (local && (isOurs || !isShadowed(source, local, source.program))) return local;
    }
    return undefined;
  }

  #add(specifier: string, imported: string): string {
    const whole = this.#survey.source.file.importEquals;
    const stem = /([A-Za-z_]\w*)[^/]*$/.exec(specifier)?.[1] ?? "imported";
    const local = this.#freeName(whole || imported === "default" ? `${stem}Module` : imported);
    this.added.set(local, { specifier, imported: whole ? "*" : imported });
    return whole ? `${local}.${imported}` : local;
  }

  #freeName(name: string): string {
    const { source } = this.#survey;
    return freeName(
      name,
      (it) => it === this.runtimeName || this.added.has(it) || mentions(source, it, source.program)
    );
  }

  #specifiers(): string[] {
    return this.#existing.map(({ specifier }) => specifier);
  }
}

/** Comments that speak of the whole file, and of which many work only above all code. */
const PRAGMA =
  /^!|^\/\s*<|@(?:ts-(?:no)?check|jsx\w*|flow|noflow|format|prettier|\w+-environment\S*|license|preserve|file(?:overview)?|module|packageDocumentation|ts-self-types)\b|\b(?:Copyright|SPDX-)|^\s*(?:(?:es|ox)lint(?:-disable|-env)?\s|(?:es|ox)lint-disable$|globals?\s|biome-ignore-all|deno-\w+-ignore-file|\w+ ignore file)/;
const ABOUT_NEXT = /^\s*(?:@ts-|\S*-(?:ignore|next-line))/;

/**
 * Ours come before all other imports: in a cycle, one of those may call a function of this file
 * before the later ones have run.
 */
function importPosition(source: Source): number {
  const { hashbang, body } = source.program;
  const directive = body.findLast(isDirective);
  const from = directive ? source.statementEnd(directive) : hashbang?.end ?? 0;
  const code = source.nextToken(from);
  const comments = source.commentsIn(from, code);
  const first = body.find((statement) => !isDirective(statement));
  const startAfter = (index: number): number => comments[index + 1]?.start ?? code;
  const staysAbove = (it: Comment, index: number): boolean => {
    if (PRAGMA.test(it.value) || (from > 0 && it.start < source.lineEnd(from))) return true;
    // A doc comment describes the next declaration even across an empty line.
    const isDoc = it.type === "Block" && it.value[0] === "*" && first?.type !== "ImportDeclaration";
    const isApart = source.lineOf(startAfter(index)) - source.lineOf(it.end) > 1;
    return isApart && !isDoc && !ABOUT_NEXT.test(it.value);
  };
  let last = comments.findLastIndex(staysAbove);
  // The rest of a licence that is written in line comments.
  while (last >= 0 && continuesLicence(source, comments[last], comments[last + 1])) last++;
  return startAfter(last);
}

const continuesLicence = (source: Source, above: Comment, next: Comment | undefined): boolean =>
  next?.type === "Line" &&
  /licen[cs]e/i.test(next.value) &&
  source.lineOf(next.start) === source.lineOf(above.end) + 1;
