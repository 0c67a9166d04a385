import { nameMatcher } from "../../runtime/core/names.ts";
import { children, contains, firstFrom, type Node, pathTo, type Span } from "../syntax/ast.ts";
import { exportedFunctions } from "../survey/exported.ts";
import type { LineRange } from "../file.ts";
import { type Fn, type Reach, startOf } from "../survey/fn.ts";
import { type Source } from "../syntax/source.ts";
import type { Survey } from "../survey/survey.ts";

export interface Selection {
  /** Default: `basic`. */
  reach?: Reach;
  enable?: readonly string[];
  disable?: readonly string[];
  exported?: boolean;
  anonymous?: boolean;
  /** The callbacks of tests and set-up hooks too. */
  tests?: boolean;
}

export function matchesAny(patterns: readonly string[]): (name: string) => boolean {
  const matchers = patterns.map((pattern) => nameMatcher(pattern));
  return (name) => matchers.some((matches) => matches(name));
}

/** `Cart.add` by its name, `default` by its plain name, and `area` in a namespace as `Shapes.area`. */
function nameTest(source: Source, patterns: readonly string[]): (fn: Fn) => boolean {
  const matches = matchesAny(patterns);
  const dotted = patterns.filter((pattern) => pattern.includes("."));
  const matchesDotted = matchesAny(dotted);
  const mayBeInNamespace = dotted.length > 0 && /\b(?:namespace|module)\s/.test(source.text);
  return (fn) =>
    matches(fn.name) ||
    (fn.plainName !== fn.name && matches(fn.plainName)) ||
    (mayBeInNamespace && matchesDotted(withNamespaces(source, fn)));
}

function withNamespaces(source: Source, fn: Fn): string {
  const namespaces = pathTo(source.program, fn.node.start).flatMap((node) =>
    node.type === "TSModuleDeclaration" ? source.slice(node.id) : [],
  );
  return [...namespaces, fn.name].join(".");
}

export function candidateTest({ anonymous, tests, reach }: Selection): (fn: Fn) => boolean {
  return (fn) =>
    Boolean(anonymous || !fn.anonymous || (reach === "all" && fn.reach) || (tests && fn.isTest));
}

/** How many more functions `--reach all` would select. */
export function countBeyondReach(survey: Survey, selection: Selection): number {
  if (selection.reach === "all" || selection.anonymous) return 0;
  const isBeyond = (fn: Fn): boolean => fn.reach === "all" && fn.layers.length === 0;
  if (!survey.functions.some(isBeyond)) return 0;
  return withoutIgnored(survey, select(survey, { ...selection, reach: "all" })).filter(isBeyond)
    .length;
}

export function select(
  survey: Survey,
  selection: Selection,
  isCandidate = candidateTest(selection),
): Fn[] {
  const { source, functions } = survey;
  const { enable, disable, exported } = selection;
  const { lines, among, offset } = source.file;
  if (offset !== undefined) {
    const at = (fn: Fn): boolean => contains({ start: startOf(fn), end: fn.node.end }, offset);
    return functions.filter(at).slice(-1);
  }
  let chosen = lines ? aroundLines(survey, lines, isCandidate) : functions.filter(isCandidate);
  const narrow = (test: (fn: Fn) => boolean): void => void (chosen = chosen.filter(test));
  if (among) narrow((fn) => among.has(fn.index));
  if (enable) narrow(nameTest(source, enable));
  if (disable) {
    const isDisabled = nameTest(source, disable);
    narrow((fn) => !isDisabled(fn));
  }
  if (exported) narrow(exportedFunctions(source));
  return chosen;
}

/** For each line, the innermost candidates around it. */
export function aroundLines(
  { source, functions }: Survey,
  ranges: readonly LineRange[],
  isCandidate: (fn: Fn) => boolean,
): Fn[] {
  const linesOf = (fn: Fn): LineRange => [source.lineOf(startOf(fn)), source.lineOf(fn.node.end)];
  const inside = (fn: Fn): Fn[] =>
    fn.children.flatMap((child) => (isCandidate(child) ? [child] : inside(child)));
  return functions.filter(isCandidate).filter((fn) => {
    const [first, last] = linesOf(fn);
    return ranges.some(([from, to]) => {
      let line = Math.max(from, first);
      if (line > Math.min(to, last)) return false;
      for (const [start, end] of inside(fn).map(linesOf)) {
        if (start <= line && line <= end) line = end + 1;
      }
      return line <= Math.min(to, last);
    });
  });
}

/** Leaves out what `// fnwrap-ignore` and `// fnwrap-ignore-file` stand for. */
export function withoutIgnored(survey: Survey, chosen: Fn[]): Fn[] {
  const { source, functions } = survey;
  if (!source.text.includes("fnwrap-ignore")) return chosen;
  const ignored: Span[] = [];
  for (const comment of source.comments) {
    const match = /^[\s*]*fnwrap-ignore(-file)?(?![\w-])/m.exec(comment.value);
    if (!match) continue;
    if (match[1]) return [];
    const next = nodeAfter(source, comment.end);
    // The comment may stand above overloads, or on a class that has no function.
    const fn = /^(?:Export\w+ )?Class/.test(describe(next))
      ? undefined
      : functions[firstFrom(functions, comment.end, ({ node }) => node.start)];
    ignored.push({ start: comment.end, end: Math.max(next?.end ?? 0, fn?.node.end ?? 0) });
  }
  return chosen.filter((fn) => !ignored.some((span) => contains(span, fn.node.start)));
}

const describe = (node: Node | undefined): string =>
  node && "declaration" in node ? `${node.type} ${node.declaration?.type}` : (node?.type ?? "");

function nodeAfter(source: Source, position: number): Node | undefined {
  const around = pathTo(source.program, position - 1).at(-1)!;
  return children(around).find((node) => node.end > position);
}
