// Whether a layer that is in the source still does its job, in the form that it has. That need not
// be the form which it would get today.
import { recordedValue, recordingBy } from "../forms/in-place.ts";
import { runtimeMethod } from "../forms/read-call.ts";
import { selfCalls } from "../forms/recursion.ts";
import type { CallLayer, FoundLayer } from "../layer.ts";
import { type Fn, userStatements } from "../survey/fn.ts";
import { isInReact, isReact } from "../survey/react.ts";
import { isInserted } from "../survey/read-layers.ts";
import type { Survey } from "../survey/survey.ts";
import {
  boundNames,
  children,
  declaredNames,
  type FunctionNode,
  type Node,
  pathTo,
} from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import { chooseForm, type Form, ownParameters, passesResult } from "./choose.ts";
import { HAZARDS } from "./hazards.ts";
import { canCopyParameters, needsOwnScope } from "./scoping.ts";
import { closureAnnotation } from "./typing/annotation.ts";
import { canHandThis } from "./typing/handing.ts";
import { isTyped } from "./typing/inference.ts";
import { givesNothing } from "./typing/void.ts";
import { mayInferPredicate } from "./typing/predicate.ts";

/** The function with its results as the user wrote them. */
export const unrecorded = (fn: Fn): Fn => ({
  ...fn,
  results: fn.results.map((result) => recordedValue(fn.layers, result)),
});

/** A closure that is not async or a generator as its function is, so that the file may not parse. */
export const isOutgrown = ({ node }: Fn, { closure }: FoundLayer): boolean =>
  closure !== undefined && (node.generator || (closure as FunctionNode).async !== node.async);

/** Code without what a formatter changes. */
export const withoutLayout = (code: string): string =>
  (code.replace(/(?<=[:<(=[]\s*)[|&]/g, "").match(/[\w$]+|[^\s"'(),;]/g) ?? []).join(" ");

/**
 * The first two would take a layer that is there for an obstacle. The third guesses on the safe
 * side, which is no reason to disturb a wrapper that compiles.
 */
const OF_ADDING = new Set(["name-clash", "type-error", "contextual-type"]);

export function hasHazard(source: Source, fn: Fn, form?: Form, layer?: CallLayer): boolean {
  const attempt = { source, fn, form, layers: layer ? [layer] : [], cannotImport: false };
  return HAZARDS.some(({ code, applies }) => !OF_ADDING.has(code) && applies(attempt));
}

/** `found` is a call around the body, and does the job of `layer`. */
export function isSound(survey: Survey, fn: Fn, found: FoundLayer, layer: CallLayer): boolean {
  const { source } = survey;
  const bare = unrecorded(fn);
  const today = chooseForm(source, bare, [layer]);
  const isRecorded = (result: Node): boolean =>
    recordingBy(found.variable ?? "", fn.results[bare.results.indexOf(result)]) !== undefined;
  if (found.form === "handle") {
    // A closure that came later hides what the handle was chosen for.
    if (!today.handle) return !isReact(fn) && isInReact(fn) && fn.layers.some(({ inner }) => inner);
    return isSoundHandle(source, bare, found, today, isRecorded) && !hasHazard(source, bare, today);
  }
  const shape = found.form === "lead" ? "in-place" : found.form;
  const recorded = shape === "in-place" ? bare.results.filter(isRecorded) : [];
  const form = { ...today, shape, recorded, handle: undefined };
  if (hasHazard(source, bare, form, layer)) return false;
  if (passesResult(form) && lacksRecur(survey, bare)) return false;
  if (today.showsThis && !found.call!.passesThis) return false;
  if (shape === "catch") return today.shape === "catch";
  if (shape === "closure") return isSoundClosure(source, bare, found, layer);

  const { async, generator } = fn.node;
  if (found.call!.suffix !== (generator ? "Generator" : async ? "AsyncStart" : "Start"))
    return false;
  if (found.form === "lead") {
    const isUsers = ({ start }: Node): boolean => !fn.layers.some((it) => isInserted(it, start));
    return !userStatements(fn).some((it) => it.start > found.start && isUsers(it));
  }
  const copies = found.keptFrom! > found.inner!.start + 1 ? firstDeclared(found.inner!) : [];
  if (today.shape === "in-place" && !today.handed.every((it) => copies.includes(it))) return false;
  return (layer.errorsOnly ? today.recorded : bare.results).every(isRecorded);
}

const firstDeclared = (block: Node): string[] =>
  block.type === "BlockStatement" ? declaredNames(block.body.slice(0, 1)) : [];

function lacksRecur({ source, runtime }: Survey, fn: Fn): boolean {
  if (!isTyped(source) || fn.node.returnType) return false;
  const method = fn.node.typeParameters ? "recurGeneric" : "recur";
  return (
    selfCalls(fn).length > 0 ||
    fn.recurCalls.some((call) => runtimeMethod(call, runtime?.name) !== method)
  );
}

function isSoundClosure(source: Source, fn: Fn, found: FoundLayer, layer: CallLayer): boolean {
  const closure = found.closure as FunctionNode;
  if (isOutgrown(fn, found) || fn.role === "constructor") return false;
  // The other reasons that `chooseForm` has against a closure are guesses on the safe side.
  const changesTypes = isTyped(source) && mayInferPredicate(fn);
  if (!fn.node.async && (changesTypes || needsOwnScope(source, fn))) return false;
  if (closure.type !== "ArrowFunctionExpression" && !canHandThis(source, fn)) return false;

  const handed = closure.params.flatMap((it) => boundNames(it)).filter((it) => it !== layer.binds);
  const needed = ownParameters(source, fn, layer.controlsBody === true);
  if (handed.length + needed.length > 0) {
    const fits = canCopyParameters(source, fn)
      ? needed.every((name) => handed.includes(name))
      : handed.length === 0;
    if (!fits) return false;
  }
  // A closure that is only called has nowhere to give a result.
  const isReturned = pathTo(fn.node.body, found.start).every(
    ({ type, start }) => start !== found.start || type !== "ExpressionStatement",
  );
  const isVoid = (): boolean =>
    fn.role === "set"
      ? fn.results.length === 0
      : givesNothing(source, fn, closureAnnotation(source, fn));
  if (!isReturned && !isVoid()) return false;
  return !source.isTyped(fn.node) || hasRightType(source, fn, closure);
}

function hasRightType(source: Source, fn: Fn, closure: FunctionNode): boolean {
  const written = ({ returnType }: FunctionNode): string => {
    if (!returnType) return "";
    const comments = source.commentsIn(returnType.start, returnType.end);
    const text = comments.reduce(
      (it, at) => it.replace(source.slice(at), ""),
      source.slice(returnType),
    );
    return withoutLayout(text);
  };
  const has = written(closure);
  if (has === withoutLayout(closureAnnotation(source, fn)) || has === written(fn.node)) return true;
  return (
    !fn.node.returnType && fn.results.length === 0 && /^: (?:void|Promise < void >)$/.test(has)
  );
}

function isSoundHandle(
  source: Source,
  fn: Fn,
  found: FoundLayer,
  today: Form,
  isRecorded: (result: Node) => boolean,
): boolean {
  const { type, fallsOff, withRefs, fresh } = today.handle!;
  const { suffix, node, args } = found.call!;
  if (suffix.startsWith("Async") !== fn.node.async) return false;
  if (node.arguments.length > 1 && args.some(([name]) => fresh.includes(name))) return false;
  const written = node.typeArguments?.params[0];
  if (withoutLayout(written ? source.slice(written) : "") !== withoutLayout(type)) return false;
  if (fn.results.some((result) => isRecorded(result) === withRefs.includes(result))) return false;

  const exits = found.exits!();
  const all = new Set(fn.layers.flatMap((layer) => layer.exits?.() ?? []));
  const isAtExit = (exit: Node): boolean => {
    const parent = pathTo(fn.node.body, exit.start).findLast((it) => it.start < exit.start)!;
    const next = children(parent).find((it) => it.start > exit.start && !all.has(it));
    return next ? next.type === "ReturnStatement" : parent === fn.node.body;
  };
  return (
    exits.length === fn.bareReturns + withRefs.length + Number(fallsOff) && exits.every(isAtExit)
  );
}
