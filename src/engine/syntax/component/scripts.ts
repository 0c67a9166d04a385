// Each script is parsed by itself. Their trees then make one program, whose positions are the
// file's, so that the rest of the engine takes a component file as it takes any other.
import type { OxcError, Program } from "oxc-parser";
import type { Span } from "../ast.ts";
import { type Parsed, parseWithOxc } from "../oxc/index.ts";
import type { Block } from "./block.ts";
import { blocksOf } from "./blocks.ts";

export interface Script extends Block {
  program: Program;
}

export interface ParsedComponent extends Parsed {
  scripts?: readonly Script[];
}

export function parseComponent(
  text: string,
  path: string,
  showSemanticErrors: boolean,
): ParsedComponent {
  const parts = blocksOf(text, path).map((block) => {
    const options = { lang: block.lang, sourceType: "module", showSemanticErrors } as const;
    const { program, comments, errors } = parseWithOxc(text.slice(block.start, block.end), options);
    const faults = errors.filter((it) => block.role !== "frontmatter" || !isTopLevelReturn(it));
    shift([program, comments, faults], block.start);
    return { script: { ...block, program }, comments, faults };
  });
  const scripts = parts.map(({ script }) => script);
  const body = scripts.flatMap(({ program }) => program.body);
  const whole = { start: 0, end: text.length };
  return {
    program: { type: "Program", sourceType: "module", hashbang: null, body, ...whole },
    comments: parts.flatMap(({ comments }) => comments),
    errors: parts.flatMap(({ faults }) => faults),
    scripts,
  };
}

const isTopLevelReturn = ({ message }: OxcError): boolean =>
  message.includes("'return' statement can only be used");

function shift(root: object, offset: number): void {
  // A set, because a shorthand's key and value may be one node.
  const all = new Set([root]);
  for (const item of all) {
    if (typeof (item as Span).start === "number") {
      (item as Span).start += offset;
      (item as Span).end += offset;
    }
    for (const value of Object.values(item) as unknown[]) {
      if (typeof value === "object" && value) all.add(value);
    }
  }
}
