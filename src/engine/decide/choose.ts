import { type CallLayer } from "../layer.ts";
import type { Fn } from "../survey/fn.ts";
import type { Node } from "../syntax/ast.ts";
import { mentions } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { keptByClosure, releasedParameters } from "./memory.ts";
import {
  canCopyParameters,
  clashesInBlock,
  needsOwnScope,
  redeclaredParameters,
} from "./scoping.ts";
import { mayBeThenable } from "./thenable.ts";
import { canHand, canHandThis } from "./typing/handing.ts";
import { closureChangesTypes, hasNoExpectedType, isTyped } from "./typing/inference.ts";
import { mayInferPredicate } from "./typing/predicate.ts";

export interface Form {
  shape: "closure" | "in-place" | "catch";
  /** Parameters of which the wrapped body gets its own copy. */
  handed: readonly string[];
  /** The closure is a `function`, and is handed `this` too. */
  handsThis: boolean;
  /** Parameters that the body lets go of while it is suspended, so the layer may not hold them. */
  released: readonly string[];
  /** The results that an in-place layer must be shown. */
  recorded: readonly Node[];
  /** Results are recorded by an assignment, which the compiler sees through as it cannot a call. */
  assigns: boolean;
}

const PLAIN = { handed: [], handsThis: false, released: [], recorded: [], assigns: false };

/** The function's result passes through the runtime, where the compiler may see it differently. */
export const passesResult = (form: Form | undefined): boolean =>
  form !== undefined && (form.shape === "closure" || form.recorded.length > 0);

/** The form that shows least, of those that give the layers what they need. */
export function chooseForm(source: Source, fn: Fn, layers: readonly CallLayer[]): Form {
  const released = layers.some(({ keepsArgs }) => keepsArgs) ? [] : releasedParameters(source, fn);
  const [first] = layers;
  const hasNoClosure = fn.role === "constructor" || fn.node.generator;
  if (first.errorsOnly && (hasNoClosure || !clashesInBlock(source, fn))) {
    return formForErrors(fn, first, released);
  }
  const reruns = layers.some(({ controlsBody }) => controlsBody);
  const typed = isTyped(source);
  const redeclared = redeclaredParameters(source, fn);
  // A parameter that is assigned to is narrowed in later callbacks only if it is the body's own.
  const isCaptured = (name: string): boolean =>
    typed && fn.children.some((child) => mentions(source, name, child.node));
  // A body that runs more than once in a call must start afresh each time.
  const reassigned = fn.reassigned.filter((name) => reruns || isCaptured(name));
  const kept = hasNoClosure ? undefined : keptByClosure(source, fn, layers, released);
  const wanted = [...redeclared, ...reassigned, ...(kept?.parameters ?? [])];
  const canCopy = wanted.length === 0 || canCopyParameters(source, fn);
  const spared = kept?.parameters.filter((name) => canCopy && canHand(source, fn, name)) ?? [];
  const handsThis = kept?.receiver === true && canHandThis(source, fn);

  const isGuard = typed && mayInferPredicate(fn);
  const needsInPlace =
    isGuard ||
    (typed && closureChangesTypes(source, fn)) ||
    needsOwnScope(source, fn) ||
    (redeclared.length > 0 && !canCopy);
  const wouldKeep = kept && (spared.length < kept.parameters.length || kept.receiver !== handsThis);
  const prefersInPlace = needsInPlace || (wouldKeep && !reruns && !clashesInBlock(source, fn));
  // Only a closure can carry the call's context across `await`.
  if (hasNoClosure || (prefersInPlace && !fn.node.async)) {
    const isLiteral = fn.results.every(({ type }) => type === "Literal");
    return {
      ...PLAIN,
      shape: "in-place",
      handed: canCopy ? reassigned.filter((name) => !redeclared.includes(name)) : [],
      released,
      recorded: fn.results,
      assigns: isGuard || (typed && (fn.node.generator ? hasNoExpectedType(fn) : isLiteral)),
    };
  }
  const isHanded = (name: string): boolean =>
    reassigned.includes(name) || redeclared.includes(name) || spared.includes(name);
  const handed = canCopy ? [...new Set(fn.parameters.filter(isHanded))] : [];
  return {
    ...PLAIN,
    shape: "closure",
    handed,
    handsThis,
    released: released.filter((name) => handed.includes(name)),
  };
}

/** A plain `catch`, unless the layer must see the call begin or follow a promise that it returns. */
function formForErrors(fn: Fn, layer: CallLayer, released: readonly string[]): Form {
  const follows = fn.node.async || Boolean(layer.options.followPromises);
  const canFollow = follows && !fn.node.generator && fn.role !== "constructor";
  const recorded = canFollow ? fn.results.filter((result) => mayBeThenable(fn, result)) : [];
  // The message shows the arguments as they were passed.
  const changes = (name: string): boolean => fn.reassigned.includes(name) || fn.vars.includes(name);
  const args = [...layer.shown, ...(layer.hidden ?? [])];
  const seesStart = layer.errorsOnly === "from-start" || args.some(changes);
  if (recorded.length === 0 && !seesStart) return { ...PLAIN, shape: "catch" };
  return { ...PLAIN, shape: "in-place", recorded, released };
}
