// Code that only runs first: one call of the runtime, or a user's statements between markers.
//
// fnwrap.traceEntry("Cart", { items });
// fnwrap.traceStart("Point.constructor", { x, y }).end();
//
// // fnwrap:pre 1x9f2k
// const start = Date.now();
// // fnwrap:end
import { calleeName, type Comment, declaredNames, type Node } from "../syntax/ast.ts";
import { type Enclosure, enclose } from "../splice/edits.ts";
import type { CodeLayer, FoundLayer } from "../layer.ts";
import { uses } from "../syntax/scope.ts";
import { seal, unseal } from "./seal.ts";
import { comment } from "./block-arrow.ts";
import {
  type SearchedBlock,
  indented,
  newLine,
  type Layout,
  removeStatements,
  semicolon,
  statementStart,
} from "./layout.ts";
import { asRuntimeCall, CHANGED, nowUses, ReadCall } from "./read-call.ts";
import { type BoundCall, printCall, type Suffix } from "./runtime-call.ts";

const BEGIN = /^\s*fnwrap:(enter|pre|prologue|bind) ([\da-z]{6})(?: shadows (\S+))?\s*$/;
const END = /^\s*fnwrap:end\s*$/;

/** A line that starts like this would continue a statement that has no semicolon. */
export const continuesLine = (char: string | undefined): boolean => /[([`+\-/*<;]/.test(char ?? "");

export const isBeginMarker = ({ value }: Comment): boolean => BEGIN.test(value);

export const needsSemicolon = ({ source, range, isReturned }: Layout): boolean =>
  !isReturned && continuesLine(source.text[source.nextToken(range.start)]);

/** An entry line, or a whole call where there is no body for a `try` to hold. */
export function addCall(call: BoundCall, suffix: Suffix, layout: Layout): Enclosure {
  const text = printCall("", call, suffix, layout, { rest: suffix === "Entry" ? "" : ".end()" });
  const end = needsSemicolon(layout) ? ";" : semicolon(layout);
  return enclose(layout.range, statementStart(layout) + text + end, "");
}

export const codeIdentity = (layer: CodeLayer): string => `${layer.role} ${seal(layer.code)}`;

/** `shadowed` are the names that the code declares and that the body uses already. */
export function addCode(layer: CodeLayer, shadowed: readonly string[], layout: Layout): Enclosure {
  const shadows = shadowed.length > 0 ? ` shadows ${shadowed.join(",")}` : "";
  let { code } = layer;
  if (layout.style.semicolon === "" && /^[([`+\-<]/.test(code)) code = `;${code}`;
  if (needsSemicolon(layout) && !code.endsWith(";")) code += /\/\/.*$/.test(code) ? "\n;" : ";";
  const lines = [
    comment(`fnwrap:${codeIdentity(layer)}${shadows}`, layout.inline),
    indented(layout, 1, code),
    comment("fnwrap:end", layout.inline),
  ];
  return enclose(layout.range, statementStart(layout) + lines.join(newLine(layout, 1)), "");
}

/** The `call` of `call.end()`. */
function endedAtOnce(node: Node): Node | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  return calleeName(node.callee) === "end" && node.arguments.length === 0
    ? node.callee.object
    : undefined;
}

export function findCall(searched: SearchedBlock, statement: Node): FoundLayer | undefined {
  const { source, runtime } = searched;
  if (statement.type !== "ExpressionStatement") return undefined;
  const ended = endedAtOnce(statement.expression);
  const call = asRuntimeCall(ended ?? statement.expression, runtime);
  if (!call || !(ended ? /Start|Generator/ : /Entry/).test(call.suffix)) return undefined;
  const read = new ReadCall(source, call, 2);
  const span = { start: statement.start, end: source.statementEnd(statement) };
  return {
    kind: read.kind,
    form: "lead",
    call: read,
    start: span.start,
    span,
    edited: () => (read.intact ? undefined : CHANGED),
    remove: () => removeStatements(searched, span, read.sealed),
  };
}

/** Finds marked code whose first marker stands between `from` and the statement at `index`. */
export function findCode(
  searched: SearchedBlock,
  from: number,
  index: number,
): FoundLayer | undefined {
  const { source, block } = searched;
  const begin = source.commentsIn(from, block.body[index].start).find(isBeginMarker);
  const next = begin && source.commentsIn(begin.end, block.end);
  const end = next?.find((marker) => END.test(marker.value) || isBeginMarker(marker));
  if (!begin || !end || isBeginMarker(end)) return undefined;
  const [, role, checksum, shadowed = ""] = BEGIN.exec(begin.value)!;
  const statements = block.body.slice(index).filter((node) => node.start < end.start);
  // A formatter may put the last semicolon behind the marker.
  const last = statements.length > 0 ? source.statementEnd(statements.at(-1)!) : end.end;
  const span = { start: begin.start, end: Math.max(end.end, last) };
  const code = source.text.slice(begin.end, end.start) + source.text.slice(end.end, span.end);
  const edited: FoundLayer["edited"] = (isUsers) => {
    if (!unseal(code, checksum)) return CHANGED;
    const used = declaredNames(statements)
      .filter((name) => !shadowed.split(",").includes(name))
      .find((name) => uses(source, name, block, isUsers));
    return used && nowUses(used);
  };
  return {
    kind: "wrap",
    form: "lead",
    start: span.start,
    identity: `${role} ${checksum}`,
    written: (time) => ({
      role: role as CodeLayer["role"],
      code: (unseal(code, checksum)?.[time](code) ?? code).trim(),
      declares: declaredNames(statements),
    }),
    span,
    edited,
    remove: () => removeStatements(searched, span, [span]),
  };
}
