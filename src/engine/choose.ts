import type { Fn } from "./fn.ts";
import { isTypeScript } from "./parse.ts";
import { mentions } from "./scope.ts";
import type { Source } from "./source.ts";
import { isCalledAtOnce, mayInferPredicate } from "./typing.ts";

export interface Form {
  shape: "closure" | "in-place";
  /** Why it is not the closure. */
  because?: string;
  /** Parameters of which the wrapped body gets its own copy. */
  handed: string[];
  infersPredicate: boolean;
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
  const isTyped = isTypeScript(source.file.path);
  const redeclared = redeclaredParameters(fn);
  // A parameter that is assigned to is narrowed in later callbacks only if it is the body's own.
  const isCaptured = (name: string): boolean =>
    isTyped && fn.children.some((child) => mentions(source, name, child.node));
  const reassigned = fn.reassigned.filter((name) => reruns || isCaptured(name));
  const canCopy = redeclared.length + reassigned.length === 0 || canCopyParameters(source, fn);
  const infersPredicate = isTyped && mayInferPredicate(fn);

  let because: string | undefined;
  if (fn.role === "constructor") because = "a constructor";
  else if (fn.node.generator) because = "a generator";
  else if (fn.node.async) because = undefined;
  else if (infersPredicate) because = "a function whose type predicate is inferred";
  else if (isTyped && isCalledAtOnce(fn)) because = "a function that is called where it stands";
  else if (redeclared.length > 0 && !canCopy) because = "a function that redeclares a parameter";

  const wanted = because
    ? reassigned.filter((name) => !redeclared.includes(name))
    : fn.parameters.filter((name) => reassigned.includes(name) || redeclared.includes(name));
  const shape = because ? "in-place" : "closure";
  return { shape, because, handed: canCopy ? wanted : [], infersPredicate };
}
