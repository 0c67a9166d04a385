import { type Block, declaredNames, type Node } from "../syntax/ast.ts";
import { canCopyParameters, type Form, redeclaredParameters } from "./choose.ts";
import { isTypeScript } from "../file.ts";
import { type Fn, someAround, type Barrier } from "../survey/fn.ts";
import { isCodeLayer, type Layer, surroundsBody } from "../layer.ts";
import { isReact } from "../survey/react.ts";
import { prologueLength } from "../forms/body-layout.ts";
import { mentions, uses } from "../syntax/scope.ts";
import type { Source } from "../syntax/source.ts";
import { isCalledAtOnce, isOnClassCircle, leansOnOverloads } from "./typing/inference.ts";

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
  applies: ({ fn }) => someAround(fn, (around) => around.barrier === code),
});

/** Why a function is left alone. The first rule that applies gives the reason. */
export const HAZARDS: readonly Hazard[] = [
  barrier("as-text", "it is turned into text, and would run where the wrapper's import is not"),
  barrier("mock-factory", "the test runner moves it above the imports"),
  barrier("worklet", "a worklet runs on another thread, without this file's imports"),
  barrier("decorator-argument", "compilers read a decorator's arguments as they are written"),
  barrier("in-signature", "it is part of another function's signature"),
  {
    code: "classic-script",
    reason: "an import would turn this script into a module, and change its scope",
    applies: ({ cannotImport }) => cannotImport,
  },
  {
    code: "react",
    reason: "React's hooks may not move into a callback or a try",
    applies: ({ fn, form }) => form !== undefined && isReact(fn),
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
    applies: ({ source, fn, form }) => form?.shape === "in-place" && clashesInBlock(source, fn),
  },
  {
    code: "redeclared-parameter",
    reason: "a var redeclares a parameter that `arguments` or a default value can see",
    applies: ({ source, fn, form }) =>
      form?.shape === "closure" &&
      redeclaredParameters(fn).length > 0 &&
      !canCopyParameters(source, fn),
  },
  {
    code: "narrowing",
    reason: "variables that were narrowed around this async function would lose their types",
    applies: ({ source, fn, form }) =>
      form?.shape === "closure" &&
      isTypeScript(source.file.path) &&
      isCalledAtOnce(fn) &&
      someAround(fn.parent, (around) =>
        around.reassigned.some((name) => uses(source, name, fn.node)),
      ),
  },
  {
    code: "overloaded-type",
    reason: "it fits its overloaded type only by the loose check that a wrapper would make strict",
    applies: ({ fn, form }) => form !== undefined && leansOnOverloads(fn),
  },
  {
    code: "circular-type",
    reason: "its inferred type depends on itself through a class; a return type would settle that",
    applies: ({ source, fn, form }) =>
      form !== undefined && isTypeScript(source.file.path) && isOnClassCircle(source, fn),
  },
  {
    code: "type-error",
    reason: "its wrapper caused a new type error",
    applies: ({ source, fn }) => source.file.typeErrors?.includes(fn.index) === true,
  },
  {
    code: "name-clash",
    reason: "the inserted code declares a name that the function uses",
    applies: (attempt) => attempt.layers.some((layer) => clashes(attempt, layer)),
  },
];

const statementsOf = ({ node }: Fn): Node[] =>
  node.body.type === "BlockStatement" ? node.body.body : [];

function clashesInBlock(source: Source, fn: Fn): boolean {
  const statements = statementsOf(fn);
  const before = statements.length > 0 ? prologueLength(fn, fn.node.body as Block) : 0;
  const inside = statements.slice(before);
  // At the top of a function, unlike in a block, `function f` may repeat, or stand beside `var f`.
  const functions = declaredNames(inside.filter(({ type }) => type === "FunctionDeclaration"));
  if (functions.some((name, index) => fn.vars.includes(name) || functions.indexOf(name) < index)) {
    return true;
  }
  // super(() => later); const later = …
  return declaredNames(inside).some((name) =>
    statements.slice(0, before).some((statement) => mentions(source, name, statement)),
  );
}

function clashes({ source, fn, layers, form }: Attempt, layer: Layer): boolean {
  if (!isCodeLayer(layer)) return layer.binds !== undefined && isDeclared(fn, layer.binds);
  const isApart = layers.slice(layers.indexOf(layer)).some(surroundsBody);
  return layer.declares.some((name) => {
    if (fn.parameters.includes(name)) return true;
    // A prologue is there to give the body names.
    if (layer.role === "prologue") return isDeclared(fn, name);
    if (isDeclared(fn, name))
      return !isApart || (form?.shape === "in-place" && fn.vars.includes(name));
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
