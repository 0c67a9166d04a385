import {
  children,
  continuesLine,
  declaredNames,
  isFreeVariable,
  type Node,
  onOneLine,
  quoted,
  type Refusal,
  type Subject,
  UsageError,
} from "../../engine/index.ts";
import { hasOwn, parseCode, type ParsedCode } from "./parse-code.ts";
import { printNodes, reprint, survivesReprint } from "./reprint.ts";

/** Text, or nodes as recast's and jscodeshift's builders make them. */
export type UserCode = string | object | readonly object[];

/** What a name in the code stands for in a function. */
export type Names = ReadonlyMap<string, (subject: Subject) => string>;

const HOLE = /\u{E000}([^\u{E000}]+)\u{E000}/gu;

/** Code that a user gave. It is laid out once for each style, and filled in for each function. */
export class Snippet {
  /** The names that it declares, and those that it takes from around it. */
  readonly declares: string[];
  readonly freeNames = new Set<string>();
  readonly awaits: boolean;
  readonly returns: boolean;
  readonly #code: ParsedCode;
  readonly #isExpression: boolean;
  readonly #layouts = new Map<string, string>();

  constructor(flag: string, code: UserCode, kind: "statements" | "expression") {
    const text = typeof code === "string" ? code : printNodes([code].flat());
    this.#isExpression = kind === "expression";
    this.#code = parseCode(flag, text.replace(/\r\n?/g, "\n").trim(), this.#isExpression);
    if (!survivesReprint(this.#code)) {
      throw new UsageError(
        `${flag}: this syntax cannot be inserted. Move it to a function, and call that`,
      );
    }
    const { body } = this.#code;
    this.declares = declaredNames(body.body);
    this.awaits = hasOwn(
      body,
      (node) => node.type === "AwaitExpression" || ("await" in node && node.await),
    );
    this.returns = hasOwn(body, (node) => node.type === "ReturnStatement");
    const collect = (path: Node[]): void => {
      const node = path.at(-1)!;
      if (node.type === "Identifier" && isFreeVariable(path)) this.freeNames.add(node.name);
      for (const child of children(node)) collect([...path, child]);
    };
    collect([body, body]);
  }

  /** Why the code cannot stand in this function. */
  refusal({ fn, isTyped }: Subject): Refusal | undefined {
    if (this.#code.isTyped && !isTyped) {
      return {
        code: "typed-code",
        reason: "the code to insert is TypeScript, and this file is not",
      };
    }
    return this.awaits && !fn.node.async ? NOT_ASYNC : undefined;
  }

  print(subject: Subject, names: Names): string {
    const { style, inline } = subject;
    const key = [
      inline,
      style.quote,
      style.semicolon,
      style.unit,
      style.bracePadding,
      style.objectComma,
    ].join();
    if (!this.#layouts.has(key)) this.#layouts.set(key, this.#layOut(subject, names));
    return this.#layouts.get(key)!.replace(HOLE, (_, name: string) => names.get(name)!(subject));
  }

  #layOut({ style, inline }: Subject, names: Names): string {
    let lines = reprint(this.#code, style, !inline && !this.#isExpression, (path) => {
      const { name, start } = path.at(-1) as Node & { name: string };
      if (!names.has(name) || !isFreeVariable(path)) return undefined;
      const hole = `\u{E000}${name}\u{E000}`;
      return name === "$args" && path.some((node) => wouldOpenBlock(node, start))
        ? `(${hole})`
        : hole;
    });
    if (inline) lines = [lines.map((line) => line.trim()).join(" ")];
    if (this.#isExpression) return lines.join("\n").replace(/^\(\s*|\s*\);?$/g, "");
    const dropsSemicolon = (index: number): boolean =>
      !inline && style.semicolon === "" && !continuesLine(lines[index + 1]?.trim()[0]);
    return lines
      .map((line, index) => (dropsSemicolon(index) ? line.replace(/;$/, "") : line))
      .join("\n");
  }
}

export const NOT_ASYNC: Refusal = {
  code: "not-async",
  reason: "the hook must be awaited, and the function is not async",
};

const wouldOpenBlock = (node: Node, start: number): boolean =>
  (node.type === "ExpressionStatement" && node.start === start) ||
  (node.type === "ArrowFunctionExpression" && node.body.start === start);

/** `$fn` and `$args`, which all users' code may have. */
export function builtInNames(shown: (fn: Subject["fn"]) => string[]): Names {
  return new Map<string, (subject: Subject) => string>([
    ["$fn", ({ fn, style }) => quoted(fn.name, style)],
    ["$args", ({ fn, style }) => onOneLine(shown(fn), style)],
  ]);
}
