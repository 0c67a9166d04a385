import { isCodeLayer, type Layer, surroundsBody } from "../layer.ts";
import { type Barrier, type Fn, someAround } from "../survey/fn.ts";
import { isReact } from "../survey/react.ts";
import { type Arrow, declaredNames } from "../syntax/ast.ts";
import { isInScope, uses } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { type Form, passesResult } from "./choose.ts";
import { handleFor } from "./handle.ts";
import {
  canCopyParameters,
  clashesInBlock,
  declaresTwice,
  redeclaredParameters,
  redeclaresArguments,
  statementsOf,
} from "./scoping.ts";
import {
  isDeclaredByResult,
  isOnDefaultsCircle,
  returnsUntypedCallback,
  silencesMember,
} from "./typing/contextual.ts";
import {
  hasNoExpectedType,
  isCalledAtOnce,
  isOnClassCircle,
  isTyped,
  leansOnOverloads,
} from "./typing/inference.ts";
import { recordKey, recordsOf } from "../forms/skip-record.ts";

/** A function, and what is about to be done to it. */
interface Attempt {
  source: Source;
  fn: Fn;
  layers: readonly Layer[];
  /** Absent when no layer surrounds the body. */
  form: Form | undefined;
  cannotImport: boolean;
}

export interface Hazard {
  /** Scripts read this, so it never changes. */
  code: string;
  reason: string;
  applies(attempt: Attempt): boolean;
}

const barrier = (code: Barrier, reason: string): Hazard => ({
  code,
  reason,
  applies({ fn }) {
    for (let it: Fn | undefined = fn; it; it = it.parent) if (it.barrier === code) return true;
    return false;
  },
});

/** Why a function is left alone. The first rule that applies gives the reason. */
export const HAZARDS: readonly Hazard[] = [
  barrier("as-text", "it is turned into text, and would run where the wrapper's import is not"),
  barrier("mock-factory", "the test runner moves it above the imports"),
  barrier("worklet", "a worklet runs on another thread, without this file's imports"),
  barrier("export-getter", "Node finds this CommonJS export only as it is written"),
  barrier("decorator-argument", "compilers read a decorator's arguments as they are written"),
  barrier("in-signature", "it is part of another function's signature"),
  {
    code: "compiler-input",
    reason: "a compiler in the build reads it as it is written",
    applies: ({ fn }) => fn.reading === "all" || fn.reading === "body",
  },
  {
    code: "compiler-rewrite",
    reason: "a compiler in the build rewrites its statements, and would not find them in a wrapper",
    applies: ({ fn, form }) =>
      fn.reading === "awaits" ? form?.shape === "closure" : Boolean(fn.reading && form),
  },
  {
    code: "classic-script",
    reason: "an import would turn this script into a module, and change its scope",
    applies: ({ cannotImport }) => cannotImport,
  },
  {
    code: "react",
    reason: "React's hooks may not move into a callback or a try",
    applies: ({ fn, form }) => form !== undefined && !form.handle && isReact(fn),
  },
  {
    code: "needs-closure",
    reason: "the hook needs a closure, and this function can only be wrapped in place",
    applies: ({ form, layers }) =>
      form?.shape === "in-place" &&
      layers.some((layer) => surroundsBody(layer) && layer.controlsBody),
  },
  {
    code: "declaration-clash",
    reason: "its declarations would mean something else inside a block",
    applies: ({ source, fn, form }) =>
      form !== undefined &&
      !form.handle &&
      (declaresTwice(fn) || (form.shape !== "closure" && clashesInBlock(source, fn))),
  },
  {
    code: "redeclared-parameter",
    reason: "a var redeclares a parameter that `arguments` or a default value can see",
    applies: ({ source, fn, form }) =>
      form?.shape === "closure" &&
      (redeclaresArguments(source, fn) ||
        (redeclaredParameters(source, fn).length > 0 && !canCopyParameters(source, fn))),
  },
  {
    code: "narrowing",
    reason: "variables that were narrowed around this async function would lose their types",
    applies: ({ source, fn, form }) =>
      form?.shape === "closure" &&
      source.isTyped(fn.node) &&
      isCalledAtOnce(fn) &&
      someAround(fn.parent, (around) =>
        around.reassigned.some((name) => uses(source, name, fn.node)),
      ),
  },
  {
    code: "overloaded-type",
    reason: "it fits its overloaded type only by the loose check that a wrapper would make strict",
    applies: ({ fn, form }) => passesResult(form) && leansOnOverloads(fn),
  },
  {
    code: "circular-type",
    reason: "its inferred type depends on itself; a return type would settle that",
    applies: ({ source, fn, form }) =>
      passesResult(form) &&
      ((source.isTyped(fn.node) && isOnClassCircle(source, fn)) ||
        (isTyped(source) && isOnDefaultsCircle(source, fn))),
  },
  {
    code: "contextual-type",
    reason:
      "the callback that it returns would lose its parameters' types; a return type would keep them",
    applies: ({ source, fn, form }) => passesResult(form) && returnsUntypedCallback(source, fn),
  },
  {
    code: "isolated-declarations",
    reason:
      "isolatedDeclarations reads its type off its one return; a return type would settle that",
    applies: ({ source, fn, form }) => form !== undefined && isDeclaredByResult(source, fn),
  },
  {
    code: "expected-error",
    reason: "the type error that a comment in its result silences would move to another line",
    applies: movesExpectedError,
  },
  {
    code: "type-error",
    reason: "its wrapper caused a new type error",
    applies: ({ source, fn, layers }) =>
      source.file.typeErrors?.includes(fn.index) ??
      recordsOf(source, fn).some(({ key }) => key === recordKey(layers)),
  },
  {
    code: "name-clash",
    reason: "the inserted code declares a name that the function uses",
    applies: (attempt) => attempt.layers.some((layer) => clashes(attempt, layer)),
  },
];

/** The first that applies. A layer that is only put back has passed its type check. */
export function hazardOf(attempt: Attempt, isPutBack: boolean): Hazard | undefined {
  for (let index = 0; index < HAZARDS.length; index++) {
    const hazard = HAZARDS[index];
    if (!(isPutBack && hazard.code === "type-error") && hazard.applies(attempt)) return hazard;
  }
  return undefined;
}

/** Whether a lead is all that the function can have, since its result must stay as it is written. */
export function takesOnlyLead(source: Source, fn: Fn): boolean {
  if (fn.reading) return true;
  if (isReact(fn)) return !handleFor(source, fn);
  if (fn.layers.some(({ kind, form }) => kind !== "context" && form !== "lead")) return false;
  return (
    returnsUntypedCallback(source, fn) ||
    isDeclaredByResult(source, fn) ||
    (isTyped(source) && (fn.results.length > 0 || fn.node.async) && isOnDefaultsCircle(source, fn))
  );
}

const silencesErrors = ({ text }: Source): boolean => text.includes("@ts-");

/** The compiler points into a returned literal only while it is an arrow's body, or has a written type. */
function movesExpectedError({ source, fn, form }: Attempt): boolean {
  if (!source.fact(silencesErrors)) return false;
  const { body, returnType } = fn.node;
  if (returnType) return form?.recorded.some((it) => silencesMember(source, it)) ?? false;
  if (body.type === "BlockStatement" || hasNoExpectedType(fn)) return false;
  const above = source.commentsIn(source.arrowEnd(fn.node as Arrow), body.start);
  const losesLine = form?.shape !== "closure" && above.some(({ value }) => value.includes("@ts-"));
  return losesLine || silencesMember(source, body);
}

function clashes({ source, fn, layers, form }: Attempt, layer: Layer): boolean {
  // A prologue or a binding is there to give the body names, but not ones that it has already.
  const isTaken = (name: string): boolean =>
    isDeclared(fn, name) || (isInScope(source, name, fn.node) && uses(source, name, fn.node.body));
  if (!isCodeLayer(layer)) return layer.binds !== undefined && isTaken(layer.binds);
  const isApart = layers.slice(layers.indexOf(layer)).some(surroundsBody);
  return layer.declares.some((name) => {
    if (fn.parameters.includes(name)) return true;
    if (layer.role === "prologue") return isTaken(name);
    if (isDeclared(fn, name))
      return !isApart || (form?.shape !== "closure" && fn.vars.includes(name));
    return uses(source, name, fn.node.body);
  });
}

/** The blocks of earlier layers count too, since they merge when those come off. */
function isDeclared(fn: Fn, name: string): boolean {
  const inLayers = fn.layers.flatMap(({ inner }) =>
    inner?.type === "BlockStatement" ? inner.body : [],
  );
  const declared = declaredNames([...statementsOf(fn), ...inLayers]);
  return [fn.parameters, fn.vars, declared].some((names) => names.includes(name));
}
