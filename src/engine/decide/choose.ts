import type { Handle } from "../forms/handle.ts";
import type { CallLayer } from "../layer.ts";
import type { Fn } from "../survey/fn.ts";
import { isInReact, isReact, isReadByReact } from "../survey/react.ts";
import type { Node } from "../syntax/ast.ts";
import { mentions } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { handleFor } from "./handle.ts";
import { keptByClosure, releasedParameters } from "./memory.ts";
import {
  canCopyParameters,
  clashesInBlock,
  needsOwnScope,
  redeclaredParameters,
} from "./scoping.ts";
import { canShowThis, resultMustAvoidThis } from "./receiver.ts";
import { mayBeThenable } from "./thenable.ts";
import { onlyLiteral } from "./typing/annotation.ts";
import { canHand, canHandThis } from "./typing/handing.ts";
import { closureChangesTypes, hasNoExpectedType, isTyped } from "./typing/inference.ts";
import { mayInferPredicate } from "./typing/predicate.ts";

export interface Form {
  shape: "closure" | "in-place" | "catch" | "handle";
  handle?: Handle;
  /** Parameters of which the wrapped body gets its own copy. */
  handed: readonly string[];
  /** The closure is a `function`, and is handed `this` too. */
  handsThis: boolean;
  /** `this` goes with the arguments, for a layer that watches it. */
  showsThis: boolean;
  /** Parameters that the body lets go of while it is suspended, so the layer may not hold them. */
  released: readonly string[];
  /** The results that an in-place layer must be shown. */
  recorded: readonly Node[];
  /** Results are recorded by an assignment, which the compiler sees through as it cannot a call. */
  assigns: boolean;
}

const PLAIN: Form = {
  shape: "closure",
  handle: undefined,
  handed: [],
  handsThis: false,
  showsThis: false,
  released: [],
  recorded: [],
  assigns: false,
};

/** The function's result passes through the runtime, where the compiler may see it differently. */
export const passesResult = (form: Form | undefined): boolean =>
  form !== undefined && (form.shape === "closure" || form.recorded.length > 0);

/** The form that shows least, of those that give the layers what they need. */
export function chooseForm(source: Source, fn: Fn, layers: readonly CallLayer[]): Form {
  const form = formForBody(source, fn, layers);
  // The React Compiler gives up on a component that has a `finally` anywhere inside.
  const wantsHandle =
    isReact(fn) || (isInReact(fn) && (form.shape === "in-place" || isReadByReact(fn)));
  const handle = wantsHandle && layers.every(onlyWatchesResult) && handleFor(source, fn);
  if (handle) return { ...PLAIN, shape: "handle", handle };
  if (!layers.some(({ watchesThis }) => watchesThis) || !canShowThis(source, fn)) return form;
  if (!resultMustAvoidThis(source, fn)) return { ...form, showsThis: true };
  // Only in place, and with nothing to record, does the result not depend on the arguments.
  if (fn.results.length > 0) return form;
  if (form.shape === "in-place") return { ...form, showsThis: true };
  if (fn.node.async || clashesInBlock(source, fn)) return form;
  return { ...inPlace(source, fn, []), showsThis: true };
}

const onlyWatchesResult = ({ kind, options }: CallLayer): boolean =>
  kind === "trace" || (kind === "logfn" && options.onError === undefined);

function formForBody(source: Source, fn: Fn, layers: readonly CallLayer[]): Form {
  const released = layers.some(({ keepsArgs }) => keepsArgs) ? [] : releasedParameters(source, fn);
  const first = layers[0];
  const hasNoClosure = fn.role === "constructor" || fn.node.generator;
  if (first.errorsOnly && (hasNoClosure || !clashesInBlock(source, fn))) {
    return formForErrors(source, fn, first, released);
  }
  if (hasNoClosure) return inPlace(source, fn, released);
  const { form, falls } = closure(source, fn, layers, released);
  // Only a closure can carry the call's context across `await`.
  return falls && !fn.node.async ? inPlace(source, fn, released) : form;
}

/** A parameter that is assigned to is narrowed in later callbacks only if it is the body's own. */
const narrowedParameters = (source: Source, fn: Fn): string[] =>
  fn.reassigned.filter(
    (name) => isTyped(source) && fn.children.some((child) => mentions(source, name, child.node)),
  );

/** The parameters that a closure must take as its own, for the body to run and compile as it did. */
export const ownParameters = (source: Source, fn: Fn, reruns: boolean): string[] =>
  redeclaredParameters(source, fn).concat(reruns ? fn.reassigned : narrowedParameters(source, fn));

/** `falls`: it falls short of what the function needs, and the in-place form would not. */
function closure(
  source: Source,
  fn: Fn,
  layers: readonly CallLayer[],
  released: readonly string[],
): { form: Form; falls: boolean } {
  // A body that runs more than once in a call must start afresh each time.
  const reruns = layers.some(({ controlsBody }) => controlsBody);
  const redeclared = redeclaredParameters(source, fn);
  const kept = keptByClosure(source, fn, layers, released);
  const spared = kept.parameters.filter((name) => canHand(source, fn, name));
  const wanted = ownParameters(source, fn, reruns).concat(spared);
  const canCopy = wanted.length === 0 || canCopyParameters(source, fn);
  const handed = fn.parameters.filter(
    (name, index) => canCopy && wanted.includes(name) && fn.parameters.indexOf(name) === index,
  );
  const handsThis = kept.receiver && canHandThis(source, fn);
  const keeps = kept.receiver !== handsThis || kept.parameters.some((it) => !handed.includes(it));
  const falls =
    (isTyped(source) && (mayInferPredicate(fn) || closureChangesTypes(source, fn))) ||
    needsOwnScope(source, fn) ||
    (redeclared.length > 0 && !canCopy) ||
    (keeps && !reruns && !clashesInBlock(source, fn));
  const emptied = released.filter((name) => handed.includes(name));
  const isPlain = handed.length === 0 && !handsThis;
  return { form: isPlain ? PLAIN : { ...PLAIN, handed, handsThis, released: emptied }, falls };
}

function inPlace(source: Source, fn: Fn, released: readonly string[]): Form {
  const redeclared = redeclaredParameters(source, fn);
  const narrowed = narrowedParameters(source, fn).filter((name) => !redeclared.includes(name));
  const handed = narrowed.length > 0 && canCopyParameters(source, fn) ? narrowed : [];
  const assigns =
    isTyped(source) &&
    (fn.node.generator
      ? hasNoExpectedType(fn)
      : mayInferPredicate(fn) || onlyLiteral(fn) !== undefined);
  return { ...PLAIN, shape: "in-place", handed, released, recorded: fn.results, assigns };
}

/** A plain `catch`, unless the layer must see the call begin or follow a promise that it returns. */
function formForErrors(
  source: Source,
  fn: Fn,
  layer: CallLayer,
  released: readonly string[],
): Form {
  const follows = fn.node.async || Boolean(layer.options.followPromises);
  const canFollow = follows && !fn.node.generator && fn.role !== "constructor";
  const recorded = canFollow ? fn.results.filter((result) => mayBeThenable(fn, result)) : [];
  const form = { ...inPlace(source, fn, released), recorded };
  // The message shows the arguments as they were passed.
  const changes = (name: string): boolean => fn.reassigned.includes(name) || fn.vars.includes(name);
  const args = [...layer.shown, ...(layer.hidden ?? []), ...form.handed];
  const seesStart = layer.errorsOnly === "from-start" || args.some(changes);
  return seesStart || recorded.length > 0 ? form : { ...PLAIN, shape: "catch" };
}
