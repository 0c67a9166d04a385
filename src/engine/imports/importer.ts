import { type Edit, replace } from "../splice/edits.ts";
import { type Imports, isTypeScript, type ModuleKind } from "../file.ts";
import { comment } from "../forms/block-arrow.ts";
import { continuesLine } from "../forms/lead.ts";
import { onOneLine } from "../forms/runtime-call.ts";
import { importPosition } from "./position.ts";
import {
  type Import,
  IMPORT_MARKER,
  importsIn,
  importsOfModule,
  isRuntimeImport,
  markerOf,
} from "./imports.ts";
import { homeBody, type Module } from "./modules.ts";
import { hasOwnLines, insertSorted, isFollowedByEmptyLine, type LeadingImport } from "./sorted.ts";
import { isDirective } from "../syntax/ast.ts";
import { isInMarkup } from "../syntax/component/markup.ts";
import type { Source } from "../syntax/source.ts";
import { hasModuleSyntax, isTypeOnly, moduleKindOf, takesPlainRequire } from "./module-kind.ts";
import { freeName, isInScope, isShadowed, mentions } from "../syntax/scope.ts";
import { quoted } from "../syntax/style.ts";
import type { Survey } from "../survey/survey.ts";

/** An export of a module, or a global. `name` may go on with members: `logger.child`. */
export interface Reference {
  module?: string;
  name: string;
  local: boolean;
}

const isTaken = (source: Source, name: string): boolean =>
  mentions(source, name, source.program) || isInMarkup(source, name);

/** Whether the name means the file's own declaration wherever it is written. */
const hasOwnName = (source: Source, name: string): boolean =>
  isInScope(source, name, source.program) && !isShadowed(source, name, source.program);

export const runtimeNameIn = ({ source, runtime }: Survey): string =>
  runtime?.name ?? freeName("fnwrap", (name) => isTaken(source, name));

/** Hands out the names of references in one module, and adds their imports. */
export class Importer {
  readonly runtimeName: string;
  /** The imports to add, by the name that they bind. */
  readonly added = new Map<string, { specifier: string; imported: string }>();
  readonly #survey: Survey;
  readonly #module: Module;
  readonly #existing: readonly Import[];
  readonly #names = new Map<string, string>();
  readonly #byRequire: boolean;
  #hasRuntime: boolean | undefined;
  readonly kind: ModuleKind | undefined;

  constructor(survey: Survey, module: Module, runtimeName: string) {
    this.#survey = survey;
    this.#module = module;
    this.#existing = importsOfModule(survey.source, module);
    this.kind = moduleKindOf(survey.source);
    this.#byRequire = takesPlainRequire(survey.source);
    this.runtimeName = runtimeName;
  }

  needRuntime(): void {
    const isOurs = (it: Import): boolean =>
      isRuntimeImport(it) && it.bindings[0].local === this.runtimeName;
    if (this.added.has(this.runtimeName)) return;
    if ((this.#hasRuntime ??= this.#existing.some(isOurs))) return;
    const specifier = this.#survey.source.file.runtimeSpecifier?.(this.kind!, this.#imports());
    this.added.set(this.runtimeName, { specifier: specifier ?? "fnwrap/runtime", imported: "*" });
  }

  /** The code that means the reference in this file. */
  code({ module, name, local }: Reference): string {
    if (module === undefined || this.kind === undefined) return name;
    const [imported, ...members] = name.split(".");
    const { source } = this.#survey;
    if (local && source.file.isOwnModule?.(module)) {
      if (hasOwnName(source, imported)) return name;
      if (this.kind === "cjs" && !isTypeScript(source.file.path)) return `module.exports.${name}`;
    }
    const key = `${module}#${imported}`;
    if (!this.#names.has(key)) {
      const { localSpecifier } = this.#survey.source.file;
      const specifier = (local && localSpecifier?.(module, this.#imports())) || module;
      this.#names.set(key, this.#reuse(specifier, imported) ?? this.#add(specifier, imported));
    }
    return [this.#names.get(key), ...members].join(".");
  }

  edits(inline: boolean): Edit[] {
    if (this.added.size === 0) return [];
    const { source, style } = this.#survey;
    const position = importPosition(source, inline, this.#module.home);
    const lineStart = source.lineStart(position);
    const eol = inline || !source.isBlank(lineStart, position) ? undefined : style.eol;
    const indent = source.scripts ? source.indentAt(position) : "";
    const guarded = continuesLine(source.text[source.nextToken(position)]);
    // One statement for all the names from a module, as linters ask.
    const statements = new Map<string, string[]>();
    for (const [local, { specifier, imported }] of this.added) {
      const key = imported === "*" || imported === "default" ? local : `from ${specifier}`;
      statements.set(key, [...(statements.get(key) ?? []), local].sort());
    }
    const isRuntime = ([local]: string[]): boolean => local === this.runtimeName;
    const ordered = [...statements.values()].sort(
      (a, b) => Number(isRuntime(b)) - Number(isRuntime(a)),
    );
    const lines = ordered.map((locals) => {
      const marker = isRuntime(locals) ? "" : comment(IMPORT_MARKER, !eol);
      // With code after it on the line, a formatter would give a trailing marker to that code.
      if (!eol) return `${this.#statement(locals, marker && `${marker} `)}; `;
      const end = guarded ? ";" : style.semicolon;
      return indent + this.#statement(locals, "") + end + (marker && ` ${marker}`) + eol;
    });
    const at = eol ? lineStart : position;
    const leading = eol && source.file.importOrder && this.#leading();
    if (!leading) return [replace(at, at, lines.join(""))];
    const added = ordered.map(([local], index) => ({
      specifier: this.added.get(local)!.specifier,
      line: lines[index],
    }));
    const isFirst = homeBody(source, this.#module).every((it) => isDirective(it) || it.start >= at);
    return insertSorted(source, leading, added, { at, isFirst }, eol);
  }

  /** The imports that the module starts with, unless one shares its line. */
  #leading(): LeadingImport[] | undefined {
    const { source } = this.#survey;
    const body = homeBody(source, this.#module).filter((it) => !isDirective(it));
    const leading = importsIn(body).filter(({ statement }, index) => statement === body[index]);
    const isPlain = ({ statement }: Import): boolean =>
      hasOwnLines(source, statement) &&
      !continuesLine(source.text[source.nextToken(statement.end)]);
    if (!leading.every(isPlain)) return undefined;
    return leading.map(({ statement, specifier, bindings }) => ({
      statement,
      specifier,
      role: isTypeOnly(statement) ? "type" : bindings.length > 0 ? "value" : "effect",
      isApart: isFollowedByEmptyLine(source, statement),
    }));
  }

  #statement(locals: readonly string[], marker: string): string {
    const { source, style } = this.#survey;
    const [local] = locals;
    const { specifier, imported } = this.added.get(local)!;
    const from = marker + quoted(specifier, style);
    const braces = (separator: string): string => {
      const member = (name: string): string => {
        const original = this.added.get(name)!.imported;
        return original === name ? name : original + separator + name;
      };
      return onOneLine(locals.map(member), style);
    };
    if (this.#byRequire) {
      const { typed } = source.file.plainRequire!;
      // To the compiler, the top level of a script is shared with every other script.
      const keyword = typed && !hasModuleSyntax(source) ? "var" : "const";
      const type = typed && local === this.runtimeName ? `: ${this.#typeOf(specifier)}` : "";
      return `${keyword} ${imported === "*" ? local : braces(": ")}${type} = require(${from})`;
    }
    if (source.file.importEquals) return `import ${local} = require(${from})`;
    if (this.kind === "cjs" && !isTypeScript(source.file.path)) {
      return `const ${imported === "*" ? local : braces(": ")} = require(${from})`;
    }
    if (imported === "*") return `import * as ${local} from ${from}`;
    return `import ${imported === "default" ? local : braces(" as ")} from ${from}`;
  }

  /** TypeScript sees no `module.exports` in a TypeScript file, so that runtime exports a type. */
  #typeOf(runtime: string): string {
    const module = `import(${quoted(runtime, this.#survey.style)})`;
    return /\.commonjs(?:\.\w+)?$/.test(runtime) ? `${module}.Runtime` : `typeof ${module}`;
  }

  #reuse(specifier: string, imported: string): string | undefined {
    const { source } = this.#survey;
    for (const { statement, bindings } of this.#existing.filter(
      (it) => it.specifier === specifier,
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
    const whole = this.#survey.source.file.importEquals && !this.#byRequire;
    const stem = /([A-Za-z_]\w*)[^/]*$/.exec(specifier)?.[1] ?? "imported";
    const local = this.#freeName(whole || imported === "default" ? `${stem}Module` : imported);
    this.added.set(local, { specifier, imported: whole ? "*" : imported });
    return whole ? `${local}.${imported}` : local;
  }

  #freeName(name: string): string {
    const { source } = this.#survey;
    return freeName(
      name,
      (it) => it === this.runtimeName || this.added.has(it) || isTaken(source, it),
    );
  }

  #imports(): Imports {
    const loaded = this.#existing.filter(({ statement }) => !isTypeOnly(statement));
    const specifiers = (all: readonly Import[]): string[] => all.map(({ specifier }) => specifier);
    return {
      all: specifiers(this.#existing),
      loaded: specifiers(loaded),
      byRequire: this.#byRequire,
    };
  }
}
