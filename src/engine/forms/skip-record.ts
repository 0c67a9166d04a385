// What `--typecheck` leaves on a function whose wrapper would not compile:
//
// function label(id: number): string /* fnwrap:type-error trace */ {
// const half = (n: number) /* fnwrap:type-error wrap 1x9f2k */ => n / 2;
//
// At the end of the signature it moves no line, parts no comment from its code, and is outside every layer.
import { isCodeLayer, type Kind, type Layer } from "../layer.ts";
import { applyEdits, type Edit, replace } from "../splice/edits.ts";
import { type Fn, startOf } from "../survey/fn.ts";
import { type Layers, survey, type Survey } from "../survey/survey.ts";
import { type Comment, contains } from "../syntax/ast.ts";
import { parseResult } from "../syntax/parse.ts";
import type { Source } from "../syntax/source.ts";
import { seal } from "./seal.ts";

const MARK = "fnwrap:type-error";
const RECORD = /^\s*fnwrap:type-error ((trace|logfn|context|wrap)(?: [\da-z]{6})?)\s*$/;

export interface SkipRecord {
  comment: Comment;
  kind: Kind;
  key: string;
}

/** The kind. For `wrap` also a checksum, since one hook's type error says nothing of another's. */
export function recordKey(layers: readonly Layer[]): string {
  const [first] = layers;
  if (!isCodeLayer(first) && first.kind !== "wrap") return first.kind;
  const deeds = layers.map((layer) =>
    isCodeLayer(layer)
      ? layer.code
      : [layer.post, ...Object.values(layer.options)]
          .map((value) => (typeof value === "object" && "code" in value ? value.code : ""))
          .join(" "),
  );
  return `wrap ${seal(deeds.join(" "))}`;
}

function recordsAmong(comments: readonly Comment[]): SkipRecord[] {
  return comments.flatMap((comment) => {
    const [, key, kind] = RECORD.exec(comment.value) ?? [];
    return key ? { comment, key, kind: kind as Kind } : [];
  });
}

/** A formatter may move a record within the signature. */
export function recordsOf(source: Source, fn: Fn): SkipRecord[] {
  const comments = source.commentsIn(startOf(fn), fn.node.body.start);
  if (comments.length === 0) return [];
  return recordsAmong(comments).filter(
    ({ comment }) => !fn.children.some(({ node }) => contains(node, comment.start)),
  );
}

export const allRecords = (source: Source): SkipRecord[] =>
  source.text.includes(MARK) ? recordsAmong(source.comments) : [];

function addRecord(source: Source, { node }: Fn, key: string): Edit {
  let end = node.type === "ArrowFunctionExpression" ? source.arrowEnd(node) - 2 : node.body.start;
  for (const comment of source.commentsIn(node.start, end).toReversed()) {
    if (source.text.slice(comment.end, end).trim() === "") end = comment.start;
  }
  while (/\s/.test(source.text[end - 1])) end--;
  return replace(end, end, ` /* ${MARK} ${key} */`);
}

function removeRecord({ text }: Source, { comment: { start, end } }: SkipRecord): Edit {
  return replace(text[start - 1] === " " ? start - 1 : start, end);
}

function edited<Found extends Layers>(found: Found, edits: Edit[]): Found | Survey {
  const { source } = found;
  if (edits.length === 0) return found;
  return survey(parseResult(applyEdits(source.text, edits, source.indentation), source));
}

export function withoutRecords(found: Survey, records: readonly SkipRecord[]): Survey {
  return edited(
    found,
    records.map((record) => removeRecord(found.source, record)),
  );
}

/** What the compiler made of some layers on the function with this `Fn.index`. */
export interface Verdict {
  index: number;
  key: string;
  fails: boolean;
}

/** Records each new failure, and drops the record of each wrapper that compiles now. */
export function withVerdicts<Found extends Layers>(
  found: Found,
  verdicts: readonly Verdict[],
): Found | Survey {
  const { source, functions } = found;
  const edits = verdicts.flatMap(({ index, key, fails }) => {
    const records = recordsOf(source, functions[index]).filter((record) => record.key === key);
    if (!fails) return records.map((record) => removeRecord(source, record));
    return records.length > 0 ? [] : addRecord(source, functions[index], key);
  });
  return edited(found, edits);
}
