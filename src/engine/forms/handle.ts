// const traceCall = fnwrap.traceHandle("Cart", { items });
// if (hidden) { traceCall.result = undefined; return; /* fnwrap:block */ }
// return (traceCall.result = <List items={items} />);
//
// The result is assigned, not passed. React's linter and Compiler refuse a ref as an argument, and
// the Compiler stops memoising an object that a call might change. That goes for `...props` and
// `items = []` too, so a function that has them gets `traceCall.args = { items, props };`.
import type { FoundLayer } from "../layer.ts";
import { type Edit, type Enclosure, enclose, replace } from "../splice/edits.ts";
import type { Fn } from "../survey/fn.ts";
import {
  type Block,
  contains,
  dottedName,
  isIdentifier,
  type Node,
  pathTo,
} from "../syntax/ast.ts";
import { isBoundInside, occurrences, wordsIn } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { quoted } from "../syntax/style.ts";
import { recordingBy, recordResults, removeRecording } from "./in-place.ts";
import {
  cut,
  fits,
  type Layout,
  newLine,
  removeStatements,
  type SearchedBlock,
  semicolon,
  statementStart,
} from "./layout.ts";
import { needsSemicolon } from "./lead.ts";
import { asRuntimeCall, CHANGED, nowUses, ReadCall } from "./read-call.ts";
import { type BoundCall, brokenObject, onOneLine, printCall } from "./runtime-call.ts";

export interface Handle {
  /** The type that gives results the context which the function's return type gave them. */
  type: string;
  /** The body may run to its end without a `return`. */
  fallsOff: boolean;
  /** The parameters whose values the function itself makes. They are assigned, like the result. */
  fresh: readonly string[];
  /** The results that may not even be assigned. */
  withRefs: readonly Node[];
}

/** Says that the braces around a `return` are ours. */
const MARKER = "/* fnwrap:block */";

const HOLDS_REF = "[holds a ref]";

const exitOf = (variable: string, value = "undefined"): string => `${variable}.result = ${value}`;

/** The declaration, and the edits inside the body. */
export function addHandle(
  call: BoundCall,
  fn: Fn,
  variable: string,
  { type, fallsOff, fresh, withRefs }: Handle,
  layout: Layout,
): [Enclosure, Edit[]] {
  const { source, inline } = layout;
  // Testing Library's linter takes any call with `render` in its name for its own.
  const suffix = fn.node.async ? "AsyncHandle" : "Handle";
  const siteOnly = call.args.some((name) => fresh.includes(name));
  let start = printCall(`const ${variable} = `, call, suffix, layout, { type, siteOnly });
  if (siteOnly) {
    const line = onOneLine(call.args, layout.style);
    const isShort = fits(layout, 1, `${variable}.args = ${line}${semicolon(layout)}`);
    const args = isShort ? line : brokenObject(call.args, layout, 1);
    start += `${semicolon(layout)}${newLine(layout, 1)}${variable}.args = ${args}`;
  }
  const unseen = exitOf(variable, quoted(HOLDS_REF, layout.style));
  const results = fn.results.filter((result) => !withRefs.includes(result));
  const isBlock = fn.node.body.type === "BlockStatement";
  const end = needsSemicolon(layout) ? ";" : semicolon(layout);
  const edits = [
    ...recordResults(source, { variable, results, assigns: true, isOutermost: true }),
    ...bareReturns(source, fn).map((path) => exitBefore(path, exitOf(variable), layout)),
  ];
  for (const result of withRefs) {
    const path = pathTo(fn.node.body, result.start);
    if (isBlock) edits.push(exitBefore(path.slice(0, path.indexOf(result)), unseen, layout));
    else start += semicolon(layout) + newLine(layout, 1) + unseen;
  }
  if (fallsOff && inline) {
    const at = source.statementEnd((fn.node.body as Block).body.at(-1)!);
    edits.push(replace(at, at, `${source.text[at - 1] === ";" ? " " : " ;"}${exitOf(variable)};`));
  }
  const tail = fallsOff && !inline ? newLine(layout, 1) + exitOf(variable) + semicolon(layout) : "";
  return [enclose(layout.range, statementStart(layout) + start + end, tail), edits];
}

function bareReturns(source: Source, fn: Fn): Node[][] {
  if (fn.bareReturns === 0) return [];
  const isOwn = (at: number): boolean => !fn.children.some(({ node }) => contains(node, at));
  const paths = wordsIn(source, "return", fn.node.body, isOwn).filter((path) => {
    const node = path.at(-1)!;
    return node.type === "ReturnStatement" && !node.argument;
  });
  // `return /* return */;` has the word twice.
  return paths.filter((path, index) => path.at(-1) !== paths[index - 1]?.at(-1));
}

const siblingsIn = (parent: Node): readonly Node[] | undefined =>
  parent.type === "BlockStatement"
    ? parent.body
    : parent.type === "SwitchCase"
      ? parent.consequent
      : undefined;

function exitBefore(path: readonly Node[], exit: string, layout: Layout): Edit {
  const { source } = layout;
  const statement = path.at(-1)!;
  const { start } = statement;
  if (!siblingsIn(path.at(-2)!)) {
    return enclose({ start, end: source.statementEnd(statement) }, `{ ${exit}; `, ` ${MARKER} }`);
  }
  const hasOwnLine = !layout.inline && source.breakBefore(start) !== undefined;
  const gap = hasOwnLine ? semicolon(layout) + layout.eol + source.indentAt(start) : "; ";
  return enclose({ start, end: start + "return".length }, exit + gap, "");
}

function assignedTo(target: string, statement: Node | undefined): Node | undefined {
  const node = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  return node?.type === "AssignmentExpression" && dottedName(node.left) === target
    ? node.right
    : undefined;
}

/** The statement `call.result = undefined` and its parent, from the path to `call`. */
function asExit(path: readonly Node[], variable: string): [Node, Node] | undefined {
  const [parent, statement] = path.slice(-5);
  const value = assignedTo(`${variable}.result`, statement);
  const isExit =
    isIdentifier(value, "undefined") || (value?.type === "Literal" && value.value === HOLDS_REF);
  return isExit && siblingsIn(parent) ? [statement, parent] : undefined;
}

function removeExit(searched: SearchedBlock, statement: Node, parent: Node): Edit[] {
  const { source } = searched;
  const siblings = siblingsIn(parent)!;
  const next = siblings[siblings.indexOf(statement) + 1];
  if (!next) {
    const span = { start: statement.start, end: source.statementEnd(statement) };
    return removeStatements({ ...searched, bareUntil: undefined }, span, []);
  }
  const marker = source.commentsIn(next.start, parent.end).at(-1);
  if (siblings.length > 2 || !marker || source.slice(marker) !== MARKER) {
    return [cut(source, { start: statement.start, end: next.start })];
  }
  return [
    cut(source, { start: parent.start, end: next.start }),
    cut(source, { start: source.statementEnd(next), end: parent.end }, [marker]),
  ];
}

/** `results` gives what the function returns, once it has been walked. */
export function findHandle(
  searched: SearchedBlock,
  statement: Node,
  results: () => readonly Node[],
): FoundLayer | undefined {
  const { source, runtime, block } = searched;
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return;
  const [{ id, init }] = statement.declarations;
  const call = init ? asRuntimeCall(init, runtime) : undefined;
  if (!call || !/Handle|Render/.test(call.suffix) || id.type !== "Identifier") return undefined;

  const variable = id.name;
  const next = block.body[block.body.indexOf(statement) + 1];
  const args = call.node.arguments.length === 1 ? assignedTo(`${variable}.args`, next) : undefined;
  const read = new ReadCall(source, call, 2, args);
  const span = { start: statement.start, end: source.statementEnd(args ? next : statement) };
  const recordings = (): NonNullable<ReturnType<typeof recordingBy>>[] =>
    results().flatMap((result) => recordingBy(variable, result) ?? []);
  /** The other places that name the variable. A function inside may have a handle of the same name. */
  const others = (): Node[][] => {
    const ours = [
      span,
      ...recordings().map(({ node, value }) => ({ start: node.start, end: value.start })),
    ];
    const isOther = (at: number): boolean => !ours.some((range) => contains(range, at));
    return occurrences(source, variable, block, isOther).filter(
      (path) => !isBoundInside(source, path, variable),
    );
  };
  return {
    kind: read.kind,
    form: "handle",
    call: read,
    start: span.start,
    span,
    variable,
    exits: () => others().flatMap((path) => asExit(path, variable)?.[0] ?? []),
    edited() {
      if (!read.intact) return CHANGED;
      return others().every((path) => asExit(path, variable)) ? undefined : nowUses(variable);
    },
    remove: () => [
      ...removeStatements(searched, span, read.sealed),
      ...recordings().flatMap((recording) => removeRecording(source, recording)),
      ...others().flatMap((path) => {
        const exit = asExit(path, variable);
        return exit ? removeExit(searched, ...exit) : [];
      }),
    ],
  };
}
