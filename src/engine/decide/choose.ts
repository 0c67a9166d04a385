import type { Fn } from "../survey/fn.ts";
import { mentions } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import {
  expectsReturnError,
  givesLiteralToCall,
  hasNoExpectedType,
  isCalledAtOnce,
  isTyped,
  needsOwnScope,
} from "./typing/inference.ts";
import { mayInferPredicate } from "./typing/predicate.ts";

export interface Form {
  shape: "closure" | "in-place";
  /** Parameters of which the wrapped body gets its own copy. */
  handed: string[];
  /** Results are recorded by an assignment, which the compiler sees through as it cannot a call. */
  assigns: boolean;
}

export const redeclaredParameters = (fn: Fn): string[] =>
  fn.parameters.filter((name) => fn.vars.includes(name));

/** In sloppy code `arguments` follows the parameters, and a default value may close over them. */
export function canCopyParameters(source: Source, fn: Fn): boolean {
  if (fn.children.some((child) => child.node.start < fn.node.body.start)) return false;
  const isStrict = source.program.sourceType === "module";
  return isStrict || !mentions(source, "arguments", fn.node.body);
}

/** `reruns`: the body may run more than once in a call, and must start afresh each time. */
export function chooseForm(source: Source, fn: Fn, reruns: boolean): Form {
  const typed = isTyped(source);
  const redeclared = redeclaredParameters(fn);
  // A parameter that is assigned to is narrowed in later callbacks only if it is the body's own.
  const isCaptured = (name: string): boolean =>
    typed && fn.children.some((child) => mentions(source, name, child.node));
  const reassigned = fn.reassigned.filter((name) => reruns || isCaptured(name));
  const canCopy = redeclared.length + reassigned.length === 0 || canCopyParameters(source, fn);
  const isGuard = typed && mayInferPredicate(fn);
  const prefersInPlace =
    isGuard ||
    (typed &&
      (isCalledAtOnce(fn) ||
        givesLiteralToCall(fn) ||
        expectsReturnError(source, fn) ||
        needsOwnScope(source, fn))) ||
    (redeclared.length > 0 && !canCopy);
  // Only a closure can carry the call's context across `await`.
  const inPlace =
    fn.role === "constructor" || fn.node.generator || (!fn.node.async && prefersInPlace);

  const wanted = inPlace
    ? reassigned.filter((name) => !redeclared.includes(name))
    : fn.parameters.filter((name) => reassigned.includes(name) || redeclared.includes(name));
  const assigns = isGuard || (typed && fn.node.generator && hasNoExpectedType(fn));
  return { shape: inPlace ? "in-place" : "closure", handed: canCopy ? wanted : [], assigns };
}
