import { isDirective, type Node, pathTo, valueOf } from "../../syntax/ast.ts";
import type { Source } from "../../syntax/source.ts";
import { type Fn, type Reading, userStatements } from "../fn.ts";
import type { Survey } from "../survey.ts";
import { Callees } from "./callees.ts";
import { Evaluation, keyName, onlyResult } from "./evaluation.ts";
import { DIRECTIVES, MARKS, type Reader } from "./table.ts";

/** Notes on each function what a compiler reads of it. */
export function markReadings(survey: Survey): void {
  const { source, functions } = survey;
  if (functions.length === 0 || survey.hasReadings) return;
  survey.hasReadings = true;
  const callees = new Callees(source);
  const evaluates = callees.imports((reader) => reader.evaluates);
  const called = evaluates ? new Evaluation().add(source, callees).called() : undefined;
  const ofFile =
    hasDirective(source.program) ||
    (/\.css\.[cm]?[jt]sx?$/.test(source.file.path) && source.text.includes("@vanilla-extract/"));
  for (const fn of functions) {
    let reading: Reading | undefined;
    if (ofFile || fn.parent?.reading === "all" || hasDirective(fn.node.body)) reading = "all";
    reading ??= asArgument(source, fn, callees);
    reading ??= isEvaluated(source, fn, called) ? "body" : byMark(source, fn);
    if (reading) fn.reading = reading;
  }
}

function hasDirective(body: Node): boolean {
  if (body.type !== "BlockStatement" && body.type !== "Program") return false;
  for (const statement of body.body) {
    if (!isDirective(statement)) break;
    if (DIRECTIVES.has(statement.directive)) return true;
  }
  return false;
}

function asArgument(source: Source, fn: Fn, callees: Callees): Reading | undefined {
  const reader = callees.readerAt(fn.outerHolder);
  if (reader?.reads && isRead(source, fn, reader)) return reader.reads;
  if (!callees.imports(readsAll)) return undefined;
  const isInside = pathTo(source.program, fn.node.start).some((it) =>
    readsAll(callees.readerAt(it)),
  );
  return isInside ? "all" : undefined;
}

const readsAll = (reader: Reader | undefined): boolean => reader?.reads === "all";

function isRead(source: Source, fn: Fn, { keys, having }: Reader): boolean {
  const { node, holder, outerHolder } = fn;
  if (keys && holder !== outerHolder) {
    const properties = pathTo(outerHolder, node.start).filter(({ type }) => type === "Property");
    if (properties[0] !== holder || !keys.includes(keyName(holder)!)) return false;
  }
  const parameters = node.params.map((it) => source.slice(it)).join();
  return (
    (having?.parameters?.test(parameters) ?? true) &&
    (having?.body?.test(source.slice(node.body)) ?? true)
  );
}

function isEvaluated(source: Source, fn: Fn, called: ReadonlySet<string> | undefined): boolean {
  const { holder, node, role } = fn;
  const { calledByAngular } = source.file;
  if (fn.parent || !(called || calledByAngular || role === "method" || role === "declaration"))
    return false;
  const result = onlyResult(node);
  if (!result || ("static" in holder && !holder.static)) return false;
  if (isModuleWithProviders(result)) return true;
  const isDefault = holder.type === "ExportDefaultDeclaration";
  const name = fn.binding ?? node.id?.name ?? (isDefault ? "default" : keyName(holder));
  if (name === undefined) return false;
  return Boolean(called?.has(name) || calledByAngular?.().has(name));
}

/** What `forRoot()` returns. Its caller may be in another package. */
function isModuleWithProviders(result: Node): boolean {
  const value = valueOf(result);
  return (
    value.type === "ObjectExpression" && value.properties.some((it) => keyName(it) === "ngModule")
  );
}

function byMark({ text }: Source, fn: Fn): Reading | undefined {
  const statements = userStatements(fn);
  if (statements.length === 0) return undefined;
  return MARKS.find(({ at, statement }) => {
    const matches = ({ start }: Node): boolean => {
      statement.lastIndex = start;
      return statement.test(text);
    };
    return at === "start" ? matches(statements[0]) : fn.role === at && statements.some(matches);
  })?.reads;
}
