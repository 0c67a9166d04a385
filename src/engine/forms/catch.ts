// try {
//   …
// } catch (error) {
//   throw fnwrap.contextError("load", { id }, error);
// }
import type { FoundLayer } from "../layer.ts";
import { type Enclosure, enclose } from "../splice/edits.ts";
import { boundNames, type Call, isIdentifier, type Node, type NodeOf } from "../syntax/ast.ts";
import { disturbed } from "./closure.ts";
import {
  type Layout,
  newLine,
  removeAround,
  type SearchedBlock,
  semicolon,
  statementStart,
} from "./layout.ts";
import { asRuntimeCall, CHANGED, ReadCall } from "./read-call.ts";
import { type BoundCall, printCall } from "./runtime-call.ts";

/** `error` is a name that the function has no other use for. */
export function addCatch(call: BoundCall, error: string, layout: Layout): Enclosure {
  const line = newLine(layout, 1);
  const rethrow = printCall("throw ", call, "Error", layout, { last: error, levels: 2 });
  const before = `${statementStart(layout)}try {`;
  const after = `} catch (${error}) {${newLine(layout, 2)}${rethrow}${semicolon(layout)}${line}}`;
  if (layout.inline) return enclose(layout.range, before, `${after} `);
  return enclose(layout.range, before, line + after, layout.style.unit.length);
}

/** The call in `catch (error) { throw call(…, error); }`, if the `catch` holds nothing else. */
export function rethrown({ handler }: NodeOf<"TryStatement">): Call | undefined {
  const [only, ...more] = handler?.body.body ?? [];
  if (more.length > 0 || only?.type !== "ThrowStatement") return undefined;
  const call = only.argument;
  if (call.type !== "CallExpression") return undefined;
  return isIdentifier(call.arguments.at(-1), boundNames(handler!.param)[0]) ? call : undefined;
}

export function findCatch(searched: SearchedBlock, attempt: Node): FoundLayer | undefined {
  const { source, runtime } = searched;
  if (attempt.type !== "TryStatement") return undefined;
  const last = attempt.handler?.body.body.at(-1);
  const call = last?.type === "ThrowStatement" ? asRuntimeCall(last.argument, runtime) : undefined;
  if (call?.suffix !== "Error") return undefined;
  const read = new ReadCall(source, call, 3);
  const inner = attempt.block;
  return {
    kind: read.kind,
    form: "catch",
    call: read,
    start: attempt.start,
    inner,
    edited: (isUsers) =>
      read.intact && rethrown(attempt) && !attempt.finalizer
        ? disturbed(searched, attempt, inner, isUsers)
        : CHANGED,
    remove: () => removeAround(searched, attempt, inner, { ours: read.sealed }),
  };
}
